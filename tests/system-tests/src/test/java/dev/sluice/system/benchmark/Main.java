package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.data.Corpus;
import dev.sluice.system.benchmark.data.Inventor;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.report.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** The benchmark. {@code tests/system-tests/benchmark} builds and starts it, and docs/performance.md has the method. */
@CommandLine.Command(name = "benchmark", description = "Runs Sluice and its peers side by side.")
public final class Main implements Callable<Integer> {
    enum Part {
        LOOKUPS,
        SIZES,
        STARTS,
        PROPAGATION,
        BULK,
        FAIRNESS,
        SYNC,
        APIS,
        FOOTPRINT,
        DECISIONS,
        MAIL,
        PROTECTION,
        QUARANTINE,
        LOG,
        FILTER_LOG
    }

    @CommandLine.Option(
            names = "--small",
            description = "Load 10,000 entries in place of 1,000,000, and a quarter of the messages.")
    private boolean small;

    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this text.")
    private boolean help;

    @CommandLine.Parameters(paramLabel = "PART", description = "Run only these: ${COMPLETION-CANDIDATES}.")
    private List<Part> parts = List.of();

    private final Report report = new Report();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        if (parts.isEmpty()
                || !List.of(
                                Part.SIZES,
                                Part.DECISIONS,
                                Part.MAIL,
                                Part.PROTECTION,
                                Part.QUARANTINE,
                                Part.LOG,
                                Part.FILTER_LOG)
                        .containsAll(parts)) {
            try (Site site = new Site()) {
                measure(site, new Inventor(Corpus.read(), 1));
            }
        }
        run(Part.SIZES, () -> Sizes.measure(small ? 1 : 10, report));
        run(Part.DECISIONS, () -> Decisions.measure(report));
        run(Part.MAIL, () -> MailPath.measure(report));
        run(Part.PROTECTION, () -> MailPath.measureProtection(report));
        run(Part.QUARANTINE, () -> Quarantine.measure(report));
        run(Part.LOG, () -> MessageLog.measure(small ? 120_000 : 500_000, report));
        run(Part.FILTER_LOG, () -> MailPath.measureLog(report));
        Path folder = Path.of("target", "benchmark").toAbsolutePath();
        report.write(folder);
        System.out.println("The report is in " + folder);
        return 0;
    }

    private void measure(Site site, Inventor inventor) throws Exception {
        Stage first = Stage.first(site, inventor, Tenants.invent(inventor, "a", 10));
        Stage tenth = small ? first : first.grow(site, inventor, Tenants.invent(inventor, "b", 990));
        Stage full = tenth.grow(site, inventor, Tenants.invent(inventor, "c", small ? 90 : 9000));
        System.out.println(Report.detail("Loaded " + full.size() + " in %s s", full.loadSeconds()));
        site.settle();
        run(Part.FOOTPRINT, () -> Footprint.disk(site, full, report));
        run(Part.PROPAGATION, () -> Propagation.measure(site, full, report));
        run(Part.LOOKUPS, () -> Lookups.measure(site, first, full, report));
        run(Part.STARTS, () -> Starts.measure(site, first, tenth, full, report));
        run(Part.BULK, () -> Bulk.measure(site, inventor, full, report));
        run(Part.FAIRNESS, () -> Fairness.measure(site, inventor, report));
        run(Part.SYNC, () -> Syncs.measure(site, report));
        run(Part.APIS, () -> Apis.measure(site, full, report));
        run(Part.FOOTPRINT, () -> Footprint.processes(site, full, report));
    }

    private void run(Part part, ThrowingRunnable work) throws Exception {
        if (parts.isEmpty() || parts.contains(part)) {
            System.out.println("Measuring " + part.name().toLowerCase(Locale.ROOT));
            // Now, so that this process does not pause while it holds a stopwatch.
            System.gc();
            work.run();
        }
    }

    private interface ThrowingRunnable {
        void run() throws Exception;
    }
}
