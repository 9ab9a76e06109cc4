package dev.sluice.system.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.MailRig.Way;
import dev.sluice.system.benchmark.data.Corpus;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.system.scanners.Postfix;
import dev.sluice.system.scanners.Smtp;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** The quarantine's speed and size, with all of Sluice on its shipped heaps. */
final class Quarantine {
    private static final String SENDER = "news@shop.example";
    private static final int AT_ONCE = 10;
    private static final int SAMPLES = 51;
    /** Copies one row, a millisecond apart and back from an hour ago. */
    private static final String GROW = """
      insert into held select copy.* from (select held as one from held where domain_id = %d limit 1) original, generate_series(%d, %d) n,
        lateral jsonb_populate_record(one, jsonb_build_object('fingerprint', gen_random_uuid(), 'digest_at', null,
          'id', lpad(to_hex(%d - n), 12, '0') || '70008000000000000000')) copy
      """;

    private final MailRig rig;
    private final Report report;
    private final Caller admin;
    private final Running trace;
    private final Postfix.Ports ports = new Postfix.Ports();
    private final Postfix postfix;
    private final Tenant held;

    private Quarantine(MailRig rig, Report report) throws IOException {
        this.rig = rig;
        this.report = report;
        admin = rig.deployment
                .with(Component.TRACE, Map.of("SLUICE_QUARANTINE_QUOTA", "100G"))
                .start(Component.values())
                .admin();
        trace = rig.deployment.process(Component.TRACE);
        rig.node(ports, Map.of("SLUICE_EDGE_QUARANTINE_URL", trace.url()));
        postfix = rig.postfix().listening().install(ports).start();
        held = Tenant.create(admin);
        admin.api("PUT", "/quarantine-rules/domain:" + held.domain(), Map.of("spam", true))
                .expect(200);
        admin.awaitLive(admin.api("PATCH", "/handling/domain:" + held.domain(), Map.of("filterLevel", "exclusive"))
                .expect(200));
    }

    static void measure(Report report) throws Exception {
        try (MailRig rig = new MailRig()) {
            Quarantine quarantine = new Quarantine(rig, report);
            quarantine.size();
            quarantine.rate();
            quarantine.releases();
            quarantine.largeMessages();
            quarantine.pages();
        }
    }

    private void size() throws Exception {
        List<String> spam = Corpus.spam();
        storing(spam.size(), () -> {
            for (String message : spam) {
                Smtp.send(ports.filter(), SENDER, List.of(held.ann()), message);
            }
            return null;
        });
        double raw = spam.stream().mapToLong(String::length).sum();
        double bodies = number("select sum(pg_total_relation_size(relid)) from pg_partition_tree('body')");
        report.atMost(
                "The corpus's spam on disk, against its raw size",
                (bodies + number("select pg_total_relation_size('held')")) / raw,
                0.6,
                "×",
                Report.detail(
                        "%s MB raw; the bodies' tables alone %s×, their gzip %s×",
                        raw / 1e6, bodies / raw, number("select sum(length(bytes)) from body") / raw));
        double before = number("select count(distinct id) from body");
        storing(
                100,
                () -> MailRig.source(postfix, held.domain(), rig.message, 1, 100)
                        .waitFor());
        report.atMost(
                "Bodies stored for a message to 100 recipients",
                number("select count(distinct id) from body") - before,
                1,
                "",
                "");
    }

    /** With no scanner, where the difference is largest. A held message has arrived when PostgreSQL has it. */
    private void rate() throws Exception {
        Tenant open = Tenant.create(admin);
        admin.awaitLive(open.add("blacklist", "@spam.example"));
        Way delivered = new Way("delivered", 4000, rig.through(postfix, open.domain(), rig.message, "rule=no_score"));
        Way kept = new Way(
                "held",
                4000,
                (messages, recipients) -> storing(
                        messages,
                        () -> MailRig.source(postfix, held.domain(), rig.message, messages, 1)
                                .waitFor()));
        MailRig.warmUp(List.of(delivered, kept));
        MailRig.rounds(List.of(delivered, kept), 1)
                .goal(report, "Messages a second when all are held, against all delivered", kept, delivered, 0.8);
    }

    private void releases() throws InterruptedException {
        List<Double> millis = new ArrayList<>();
        for (String id : page(SAMPLES)) {
            long start = System.nanoTime();
            assertThat(admin.api("POST", "/quarantine/" + id + "/release?wait=10")
                            .text())
                    .contains("\"state\":\"released\"");
            millis.add(Clock.secondsSince(start) * 1000);
            rig.sink.received.take();
        }
        report.atMost(
                "From a release to Postfix's 250, median",
                Report.median(millis),
                1000,
                " ms",
                Report.detail("the slowest %s ms", Collections.max(millis)));
    }

    private void largeMessages() throws Exception {
        String message = MailPath.withAttachment(19_100_000).replace("\n", "\r\n");
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        try {
            Callable<String> send = () -> Smtp.send(ports.filter(), SENDER, List.of(held.bob()), message);
            storing(AT_ONCE, () -> threads.invokeAll(Collections.nCopies(AT_ONCE, send)));
            List<Callable<Boolean>> downloads = page(AT_ONCE).stream()
                    .<Callable<Boolean>>map(id -> () -> admin.api("GET", "/quarantine/" + id + "/raw")
                            .text()
                            .equals(message))
                    .toList();
            int whole = 0;
            for (Future<Boolean> download : threads.invokeAll(downloads)) {
                whole += download.get() ? 1 : 0;
            }
            report.atLeast("Messages of 25 MiB held, and downloaded whole, at once", whole, AT_ONCE, "", "");
        } finally {
            threads.shutdownNow();
        }
    }

    private void pages() throws SQLException {
        long hourAgo = System.currentTimeMillis() - 3_600_000;
        long rows = (long) number("select count(*) from held");
        // Quotas are not under test, and their row would be rewritten a million times in one transaction.
        execute("alter table held disable trigger follow_held");
        execute(GROW.formatted(held.domainId(), rows + 1, 100_000, hourAgo) + "; analyze held");
        double tenth = pageMillis();
        execute(GROW.formatted(held.domainId(), 100_001, 1_000_000, hourAgo) + "; analyze held; checkpoint");
        double full = pageMillis();
        report.atMost(
                "A page of the list at 1,000,000 items, against 100,000",
                full / tenth,
                2,
                "×",
                Report.detail("%s ms against %s", full, tenth));
    }

    private double pageMillis() {
        return Report.median(IntStream.range(0, 10 * SAMPLES)
                .mapToObj(round -> {
                    long start = System.nanoTime();
                    admin.api("GET", "/quarantine?scope=domain:" + held.domain())
                            .expect(200);
                    return Clock.secondsSince(start) * 1000;
                })
                .skip(9 * SAMPLES)
                .toList());
    }

    private List<String> page(int limit) {
        return admin.api("GET", "/quarantine?state=held&limit=" + limit)
                .expect(200)
                .json()
                .findValuesAsText("id");
    }

    private void storing(int copies, Callable<?> send) throws Exception {
        double wanted = number("select count(*) from held") + copies;
        send.call();
        Eventually.patiently()
                .pollInterval(Duration.ofMillis(100))
                .until(() -> trace.metric("sluice_quarantine_stored_total") >= wanted);
    }

    private double number(String query) throws SQLException {
        try (Connection database = rig.deployment.database(Component.TRACE).connect();
                Statement statement = database.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getDouble(1);
        }
    }

    private void execute(String sql) throws SQLException {
        try (Connection database = rig.deployment.database(Component.TRACE).connect();
                Statement statement = database.createStatement()) {
            statement.execute(sql);
        }
    }
}
