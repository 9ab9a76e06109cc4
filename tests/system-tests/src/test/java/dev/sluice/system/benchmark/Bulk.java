package dev.sluice.system.benchmark;

import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.data.Entry;
import dev.sluice.system.benchmark.data.Inventor;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;

/** An import of 100,000 entries: once alone, and once while mail and another tenant's writes go on. */
final class Bulk {
    private static final int ENTRIES = 100_000;
    private static final int ROWS_PER_STATEMENT = 1000;

    private Bulk() {}

    static void measure(Site site, Inventor inventor, Stage full, Report report) throws Exception {
        List<Entry> entries = inventor.list(ENTRIES - 1);
        double plain = plainInsert(site, entries);
        double seconds = importToEdge(site, site.addTenant("bulk.example"), entries);
        report.atMost(
                "100,000 new entries, request to edge, against a plain bulk insert",
                seconds / plain,
                8,
                "×",
                Report.detail("%s s and %s s", seconds, plain));

        String importer = site.addTenant("second-bulk.example");
        String bystander = site.addTenant("bystander.example");
        FutureTask<Double> busy = new FutureTask<>(() -> importToEdge(site, importer, entries));
        FutureTask<Histogram> decisions = new FutureTask<>(() -> decisions(site, full, () -> !busy.isDone()));
        new Thread(busy).start();
        new Thread(decisions).start();
        Histogram writes = Writes.delays(site, List.of(bystander), 5, () -> !busy.isDone());
        busy.get();
        String titles = "During an import of 100,000 entries | Median, ms | p99, ms";
        report.row(
                titles,
                "a decision on the policy port",
                Clock.millis(decisions.get(), 50),
                Clock.millis(decisions.get(), 99));
        report.row(
                titles,
                "another tenant's write, from its answer to the edge",
                Clock.millis(writes, 50),
                Clock.millis(writes, 99));
    }

    /** A list's entries arrive in order, so the node has them all once it acts on one more at the end. */
    private static double importToEdge(Site site, String recipient, List<Entry> entries) throws IOException {
        Query last = Writes.fresh(recipient);
        SenderList list = new SenderList(last.domain(), recipient, entries);
        String csv = list.csv() + "block," + last.sender() + "\n";
        long began = System.nanoTime();
        site.upload("/lists/" + list.scope() + "/import", csv);
        try (Probe probe = site.edge.probe()) {
            probe.await(Exchange.policy(last), Duration.ofMillis(10));
        }
        return Clock.secondsSince(began);
    }

    private static Histogram decisions(Site site, Stage full, BooleanSupplier goOn) throws IOException {
        Histogram waits = new Histogram(3);
        try (Probe probe = site.edge.probe()) {
            for (int n = 0; goOn.getAsBoolean(); n++) {
                waits.recordValue(probe.time(
                        Exchange.policy(full.queries().get(n % full.queries().size()))));
                LockSupport.parkNanos(2_000_000);
            }
        }
        return waits;
    }

    /** The median of three, each in one transaction into an empty table with the columns and indexes of the service's own. */
    private static double plainInsert(Site site, List<Entry> entries) throws SQLException {
        List<Double> seconds = new ArrayList<>();
        try (Connection database =
                        site.deployment.database(Component.DOMAIN_SPAM).connect();
                Statement statement = database.createStatement();
                PreparedStatement insert = database.prepareStatement("""
            insert into plain (scope, id, kind, pattern, ip, spelling, enforced)
            select 'domain:1', ? + n, kind, pattern, false, pattern, false from unnest(?, ?) with ordinality as given (kind, pattern, n)
            """)) {
            database.setAutoCommit(false);
            while (seconds.size() < 3) {
                statement.execute("create table plain (like list_entry including all)");
                database.commit();
                long began = System.nanoTime();
                for (int start = 0; start < entries.size(); start += ROWS_PER_STATEMENT) {
                    List<Entry> rows = entries.subList(start, Math.min(start + ROWS_PER_STATEMENT, entries.size()));
                    insert.setInt(1, start);
                    insert.setObject(
                            2,
                            rows.stream().map(entry -> entry.kind().spelling()).toArray(String[]::new));
                    insert.setObject(
                            3,
                            rows.stream()
                                    .map(entry -> entry.pattern().canonical())
                                    .toArray(String[]::new));
                    insert.execute();
                }
                database.commit();
                seconds.add(Clock.secondsSince(began));
                statement.execute("drop table plain");
                database.commit();
            }
        }
        return Report.median(seconds);
    }
}
