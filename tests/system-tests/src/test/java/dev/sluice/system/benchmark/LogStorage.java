package dev.sluice.system.benchmark;

import static dev.sluice.testkit.Eventually.patiently;

import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Queries;
import dev.sluice.system.benchmark.data.Traffic;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Running;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.postgresql.PGConnection;

/** Fills the message log: through Kafka and the service, beside a plain COPY, and then with copies of those rows. */
final class LogStorage {
    private static final int AT_ONCE = 50_000;

    private final Deployment deployment;
    private final Database database;
    private final Traffic traffic;

    LogStorage(Deployment deployment, Traffic traffic) {
        this.deployment = deployment;
        this.database = deployment.database(Component.TRACE);
        this.traffic = traffic;
    }

    /** Leaves {@code count} records in the log. Both ways start from an empty table with all its partitions. */
    void measure(int count, Report report) throws SQLException, IOException {
        perSecondThroughKafka(Math.min(count, 100_000));
        Queries.run(database, "truncate message, total, spam_total; checkpoint");
        double service = perSecondThroughKafka(count);
        double copy = perSecondByCopy();
        report.atLeast(
                "Records stored a second, against a plain `COPY`",
                service / copy,
                0.4,
                "×",
                Report.detail("%s and %s a second", service, copy));
        settle();
        for (Map.Entry<String, String> size : List.of(
                Map.entry("its row", "select sum(pg_table_size(relid)) from pg_partition_tree('message')"),
                Map.entry("its indexes", "select sum(pg_indexes_size(relid)) from pg_partition_tree('message')"),
                Map.entry(
                        "its share of the totals",
                        "select sum(pg_total_relation_size(oid)) from pg_class where relkind = 'r' and relname like '%total\\_%'"))) {
            report.row(
                    "On disk, for each record | Bytes",
                    size.getKey(),
                    Queries.number(database, size.getValue()) / (double) count);
        }
        try (Stream<Path> files = Files.walk(deployment.folder().resolve("kafka"))) {
            long bytes = files.filter(file -> file.toString().matches(".*/sluice.decisions-\\d/\\d+\\.log"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
            report.row(
                    "On disk, for each record | Bytes",
                    "in Kafka, one copy",
                    bytes / (count + Math.min(count, 100_000.0)));
        }
    }

    /** Each row gets nine copies, to the same mailbox from the same sender, with ids of their own. */
    void growTenfold() {
        String columns = String.join(", ", Queries.run(database, """
                select attname from pg_attribute where attrelid = 'message'::regclass and attnum > 0
                and attname not in ('id', 'queue_id', 'queue_key', 'message_id', 'message_key')"""));
        Queries.run(database, "select relid from pg_partition_tree('message') where isleaf").parallelStream()
                .forEach(day -> Queries.run(database, """
                        insert into %1$s (id, queue_id, queue_key, message_id, message_key, %2$s)
                        select overlay(id::text placing n::text from 18)::uuid, n || queue_id, hashtext(n || queue_id),
                            n || message_id, hashtext(n || message_id), %2$s
                        from generate_series(1, 9) n, %1$s order by 1""".formatted(day, columns)));
        settle();
    }

    private void settle() {
        Queries.run(database, "vacuum analyze");
        Queries.run(database, "checkpoint");
    }

    /** The records wait in Kafka while a lock holds the service back. It keeps its totals meanwhile. */
    private double perSecondThroughKafka(int count) throws SQLException {
        Running trace = deployment.process(Component.TRACE);
        double before = trace.metric("sluice_trace_stored_total");
        try (Connection lock = database.connect();
                Statement statement = lock.createStatement()) {
            statement.execute("begin; lock table deleted");
            for (int start = 0; start < count; start += AT_ONCE) {
                send(IntStream.range(start, Math.min(count, start + AT_ONCE))
                        .mapToObj(n -> traffic.next(n / (double) count))
                        .toList());
            }
        }
        long began = System.nanoTime();
        patiently()
                .pollInterval(Duration.ofMillis(250))
                .atMost(Duration.ofMinutes(10))
                .until(() -> trace.metric("sluice_trace_stored_total") >= before + count);
        double seconds = Clock.secondsSince(began);
        patiently().until(() -> Queries.number(database, "select count(*) from untallied") == 0);
        return count / seconds;
    }

    /** As an edge node sends them. */
    private void send(List<DecisionRecord> records) {
        Map<String, String> settings =
                new HashMap<>(deployment.servers().broker().environment());
        settings.putAll(
                Map.of("KAFKA_COMPRESSION_TYPE", "lz4", "KAFKA_BATCH_SIZE", "262144", "KAFKA_LINGER_MS", "200"));
        new Broker(settings)
                .send(
                        Topics.DECISIONS,
                        records.stream()
                                .map(record -> Map.entry(record.key(), Json.write(record)))
                                .toList());
    }

    private double perSecondByCopy() throws SQLException, IOException {
        Path rows = deployment.folder().resolve("rows");
        try (Connection connection = database.connect()) {
            var copier = connection.unwrap(PGConnection.class).getCopyAPI();
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(rows))) {
                copier.copyOut("copy (select * from message order by id) to stdout", out);
            }
            Queries.run(database, "truncate message; checkpoint");
            long began = System.nanoTime();
            try (InputStream in = Files.newInputStream(rows)) {
                return copier.copyIn("copy message from stdin", in) / Clock.secondsSince(began);
            }
        } finally {
            Files.deleteIfExists(rows);
        }
    }
}
