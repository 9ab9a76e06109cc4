package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** How soon one new entry changes the edge node's verdict. */
final class Propagation {
    static final int PER_SECOND = 50;
    private static final int MINUTES = Integer.getInteger("minutes", 3);

    private static final int SINGLE_WRITES = 100;

    private Propagation() {}

    static void measure(Site site, Stage full, Report report) throws Exception {
        List<SenderList> domainLists = full.tenants().lists().stream()
                .filter(list -> !list.isMailbox())
                .toList();
        SenderList largest = full.largest();
        List<String> recipients =
                domainLists.stream().map(SenderList::recipient).toList();
        // The load has warmed the JVMs, and the first minutes are to show new ones.
        site.restart();
        List<Histogram> minutes = new ArrayList<>();
        while (minutes.size() < MINUTES) {
            minutes.add(writeForOneMinute(site, recipients, minutes.size() + 1, report));
        }
        Histogram warm = minutes.get(MINUTES - 1);
        Histogram plain = BarePipeline.delays(site.deployment.servers(), false);
        Histogram inTransactions = BarePipeline.delays(site.deployment.servers(), true);
        report.atMost(
                "Write to edge at 50 writes a second: the median, against one commit and two Kafka hops",
                Clock.millis(warm, 50) / Clock.millis(plain, 50),
                2,
                "×",
                Report.detail(
                        "%s ms and %s ms; with a Kafka transaction in each hop they take %s ms",
                        Clock.millis(warm, 50), Clock.millis(plain, 50), Clock.millis(inTransactions, 50)));
        report.atMost(
                "The same: p99 in the first minute after a start", Clock.millis(minutes.get(0), 99), 250, " ms", "");
        report.atMost(
                "The same: p99 once warm",
                Clock.millis(warm, 99),
                50,
                " ms",
                Report.detail("the last minute; one commit and two hops have %s ms", Clock.millis(plain, 99)));

        String lonely = site.addTenant("empty.example");
        List<Double> inLargest = new ArrayList<>();
        List<Double> inEmpty = new ArrayList<>();
        try (Probe probe = site.edge.probe()) {
            while (inEmpty.size() < SINGLE_WRITES) {
                inLargest.add(requestToEdge(site, probe, largest.recipient()));
                inEmpty.add(requestToEdge(site, probe, lonely));
            }
        }
        report.atMost(
                Report.detail(
                        "One new entry in a domain with %s mailboxes and %s entries, against an empty domain",
                        full.tenants().mailboxesByDomain().get(largest.owner()).size(),
                        largest.entries().size()),
                Report.median(inLargest) / Report.median(inEmpty),
                2,
                "×",
                Report.detail("%s ms and %s ms, request to edge", Report.median(inLargest), Report.median(inEmpty)));
    }

    private static Histogram writeForOneMinute(Site site, List<String> recipients, int minute, Report report)
            throws IOException {
        Histogram delays = Writes.delays(site, recipients, PER_SECOND, Writes.during(Duration.ofMinutes(1)));
        report.row(
                "Write to edge, in each minute of 50 writes a second | Median, ms | p99, ms",
                minute,
                Clock.millis(delays, 50),
                Clock.millis(delays, 99));
        return delays;
    }

    private static double requestToEdge(Site site, Probe probe, String recipient) throws IOException {
        Query query = Writes.fresh(recipient);
        Exchange question = Exchange.policy(query);
        long began = System.nanoTime();
        site.block(query);
        probe.await(question, Duration.ofNanos(300_000));
        return Clock.secondsSince(began) * 1000;
    }
}
