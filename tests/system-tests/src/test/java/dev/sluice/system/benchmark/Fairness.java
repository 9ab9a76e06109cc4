package dev.sluice.system.benchmark;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Topics;
import dev.sluice.system.benchmark.data.Inventor;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.testkit.Tenant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How long another tenant's writes take to reach the edge during a large import, when both are in one partition. */
final class Fairness {
    private static final int ROWS = 100_000;
    private static final long BETWEEN_WRITES_NANOS = 100_000_000;

    /** One write, and the question that the edge node answers once it has it. */
    private interface Write {
        Exchange make(Tenant tenant);
    }

    private Fairness() {}

    static void measure(Site site, Inventor inventor, Report report) throws Exception {
        Tenant lists = Tenant.create(site.admin);
        String entries = new SenderList(lists.domain(), lists.ann(), inventor.list(ROWS)).csv();
        measure(site, report, "entries", lists, "/lists/domain:" + lists.domain() + "/import", entries, tenant -> {
            Query query = Writes.fresh(tenant.ann());
            site.block(query);
            return Exchange.policy(query);
        });

        Tenant directory = Tenant.create(site.admin);
        String mailboxes = IntStream.range(0, ROWS)
                .mapToObj(n -> directory.at("user" + n))
                .collect(Collectors.joining("\n", "address\n", "\n"));
        // An entry for a new mailbox is a write to the directory too, so it shares the import's service and topic.
        measure(site, report, "mailboxes", directory, "/directory/import", mailboxes, tenant -> {
            Query query = Writes.fresh(tenant.at(Tenant.unique()));
            site.admin
                    .api(
                            "POST",
                            "/lists/mailbox:" + query.recipient() + "/entries",
                            Map.of("kind", "block", "pattern", query.sender()))
                    .expect(201);
            return Exchange.policy(query);
        });
    }

    private static void measure(
            Site site, Report report, String rows, Tenant importer, String path, String csv, Write write)
            throws Exception {
        Tenant other = inThePartitionOf(importer);
        List<Double> seconds = new ArrayList<>();
        try (Probe probe = site.edge.probe()) {
            for (int warming = 0; warming < 50; warming++) {
                probe.await(write.make(other), Duration.ofMillis(5));
            }
            FutureTask<Double> busy = new FutureTask<>(() -> importToEdge(site, path, csv));
            new Thread(busy).start();
            while (!busy.isDone()) {
                long began = System.nanoTime();
                probe.await(write.make(other), Duration.ofMillis(5));
                seconds.add(Clock.secondsSince(began));
                LockSupport.parkNanos(BETWEEN_WRITES_NANOS);
            }
            report.atMost(
                    "Another tenant's slowest write, request to edge, against an import of 100,000 " + rows
                            + " in its partition",
                    Collections.max(seconds) / busy.get(),
                    0.1,
                    "×",
                    Report.detail(
                            "%s s and %s s; the median of %s writes is %s s",
                            Collections.max(seconds), busy.get(), seconds.size(), Report.median(seconds)));
        }
    }

    private static double importToEdge(Site site, String path, String csv) {
        long began = System.nanoTime();
        site.admin.awaitLive(site.upload(path, csv));
        return Clock.secondsSince(began);
    }

    private static Tenant inThePartitionOf(Tenant importer) {
        Tenant tenant = Tenant.create(importer.admin());
        while (Topics.partition(Scope.domain(tenant.domainId()))
                != Topics.partition(Scope.domain(importer.domainId()))) {
            tenant.addUser(Map.of("name", "filler"));
            tenant = Tenant.create(importer.admin());
        }
        return tenant;
    }
}
