package dev.sluice.projection.live;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.effective.NodeProgress;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.outbox.Outbox;
import dev.sluice.outbox.OutboxRecord;
import dev.sluice.projection.view.Input;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Stores the progress that the edge nodes report. */
@Singleton
class NodeReports {
    private static final String JOB = "store the nodes' progress";

    // A report counts from its arrival, so that a node whose clock is slow does not count as silent. Only one that is
    // older than this must be a replay, and keeps its own time.
    private static final Duration CLOCK_SLACK = Duration.ofMinutes(10);
    private static final String STORE = """
            insert into node (id, heard, generation, position, checks)
            select id, coalesce(to_timestamp(replayed), now()), generation, position, checks
            from unnest($1::text[], $2::bigint[], $3::bigint[], $4::bigint[], $5::text[])
             as report (id, replayed, generation, position, checks)
            on conflict (id) do update
                set (heard, generation, position, checks) =
             (excluded.heard, excluded.generation, excluded.position, excluded.checks)
            """;

    private final DeadLetters deadLetters;
    private final Retry retry;
    private final Database database;
    private final Outbox outbox;

    /** A node's last report, with the time at which it was heard. It is silent after 30 seconds. */
    record Node(NodeProgress progress, boolean silent) {}

    NodeReports(DeadLetters deadLetters, Retry retry, Database database, Outbox outbox) {
        this.deadLetters = deadLetters;
        this.retry = retry;
        this.database = database;
        this.outbox = outbox;
    }

    Uni<List<Node>> all(Transaction tx) {
        return tx.query(
                "select id, heard, generation, position, heard < now() - interval '30 seconds', coalesce(checks, '[]') from node order by id",
                row -> new Node(
                        new NodeProgress(
                                NodeProgress.SCHEMA,
                                row.text(0),
                                row.time(1),
                                row.numberOrNull(2),
                                row.number(3),
                                List.of(Json.read(row.text(5), HealthCheck[].class))),
                        row.flag(4)));
    }

    @Incoming("nodes")
    @Blocking
    void consume(ConsumerRecords<String, byte[]> records) {
        deadLetters.consume(JOB, records, this::apply);
    }

    private void apply(List<ConsumerRecord<String, byte[]>> records) {
        Map<String, NodeProgress> reports = new TreeMap<>();
        List<OutboxRecord> letters = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : records) {
            try {
                if (record.value() != null) {
                    NodeProgress report = read(record);
                    reports.put(report.node(), report);
                }
            } catch (InvalidValue e) {
                letters.add(deadLetters.letter(record, String.valueOf(e.getMessage())));
            }
        }
        retry.untilDone(
                JOB,
                () -> database.transaction(tx -> store(tx, reports.values()).chain(() -> outbox.append(tx, letters))));
    }

    private static NodeProgress read(ConsumerRecord<String, byte[]> record) {
        NodeProgress report = Json.read(record.value(), NodeProgress.class);
        if (!report.node().equals(record.key()) || !Input.isStorable(report.node())) {
            throw new InvalidValue("the record's key is not its node's id, or cannot be one");
        }
        return report;
    }

    private static Uni<Void> store(Transaction tx, Collection<NodeProgress> reports) {
        Instant replayed = Instant.now().minus(CLOCK_SLACK);
        return tx.run(
                STORE,
                Sql.texts(reports, NodeProgress::node),
                Sql.numbers(
                        reports,
                        report -> report.time().isBefore(replayed)
                                ? Long.valueOf(Math.max(0, report.time().getEpochSecond()))
                                : null),
                Sql.numbers(reports, NodeProgress::generation),
                Sql.numbers(reports, NodeProgress::position),
                Sql.texts(reports, report -> report.checks() == null ? null : Json.write(report.checks())));
    }

    @Scheduled(every = "1h", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> forgetRetired() {
        return database.transaction(
                        tx -> NodeEntity.delete("heard < ?1", Instant.now().minus(Duration.ofDays(7))))
                .replaceWithVoid();
    }
}
