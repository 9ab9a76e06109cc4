package dev.sluice.system.benchmark;

import dev.sluice.engine.Decision;
import dev.sluice.engine.Mail;
import dev.sluice.engine.View;
import dev.sluice.system.benchmark.data.Corpus;
import dev.sluice.system.benchmark.data.Inventor;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One decision of the engine alone, by JMH. A tenth of the scope's entries are wildcards. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class Decisions {
    private static final int MAILS = 1 << 14;

    @Param({"100", "100000"})
    public int entries;

    private final Instant now = Instant.now();
    private View view;
    private Mail[] mails;
    private int next;

    @Setup
    public void fill() throws IOException {
        Inventor inventor = new Inventor(Corpus.read(), 1);
        Tenants tenant = Tenants.single("one.example", inventor.list(entries));
        view = tenant.view();
        mails = tenant.queries(inventor, MAILS).stream().map(Query::mail).toArray(Mail[]::new);
    }

    @Benchmark
    public Decision decide() {
        return view.decide(mails[next++ & (MAILS - 1)], now);
    }

    static void measure(Report report) throws RunnerException {
        Map<String, Double> nanos = new HashMap<>();
        new Runner(new OptionsBuilder()
                        .include(Decisions.class.getName())
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .run()
                .forEach(result -> nanos.put(
                        result.getParams().getParam("entries"),
                        result.getPrimaryResult().getScore()));
        report.atMost(
                "One decision in a scope of 100,000 entries, against 100",
                nanos.get("100000") / nanos.get("100"),
                3,
                "×",
                Report.detail("%s ns and %s ns", nanos.get("100000"), nanos.get("100")));
    }
}
