package dev.sluice.projection.health;

import dev.sluice.events.effective.HealthCheck;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.kafka.KafkaClients;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;

/** Checks the way of a change to the edge nodes: PostgreSQL, Kafka, and the projection between its topics. */
@Singleton
class Pipeline {
    private static final String LAG = "projection lag";
    private static final String INPUT_LAG = "sluice.projection.lag.seconds";
    private static final long MOST_SECONDS = 30;
    private static final String WAITING = """
     select complete, coalesce(extract(epoch from now() - least(
                (select queued_at from outbox order by id limit 1), (select written from backlog order by id limit 1))), 0)::bigint
     from view_state
     """;

    private final Database database;
    private final KafkaClients kafka;
    private final MeterRegistry metrics;

    Pipeline(Database database, KafkaClients kafka, MeterRegistry metrics) {
        this.database = database;
        this.kafka = kafka;
        this.metrics = metrics;
    }

    Uni<List<HealthCheck>> check() {
        return Workers.run(this::kafka)
                .chain(ofKafka -> database.read(tx -> tx.query(
                                WAITING,
                                row -> List.of(
                                        HealthCheck.ok("PostgreSQL", "It answers."),
                                        ofKafka,
                                        lag(row.flag(0), Math.max(row.number(1), (long)
                                                metrics.get(INPUT_LAG).gauge().value())))))
                        .map(rows -> rows.get(0))
                        .onFailure(DatabaseOutage::caused)
                        .recoverWithItem(List.of(
                                HealthCheck.down(
                                        "PostgreSQL",
                                        "The projection's database does not answer, so changes do not reach mail. Mail goes on."),
                                ofKafka)));
    }

    private static HealthCheck lag(boolean complete, long seconds) {
        if (!complete) {
            return HealthCheck.degraded(
                    LAG, "The effective view is being built. Edge nodes answer from their last one meanwhile.");
        }
        return seconds > MOST_SECONDS
                ? HealthCheck.degraded(
                        LAG,
                        "A change has waited %d seconds on its way to the edge nodes. After a large import this passes. Otherwise see the projection's log."
                                .formatted(seconds))
                : HealthCheck.ok(LAG, "Changes pass at once.");
    }

    private HealthCheck kafka() throws InterruptedException {
        try (Admin admin = kafka.admin()) {
            return HealthCheck.ok(
                    "Kafka",
                    "Brokers that answer: %d."
                            .formatted(admin.describeCluster().nodes().get().size()));
        } catch (ExecutionException | KafkaException e) {
            return HealthCheck.down(
                    "Kafka", "It does not answer. Changes are saved, and reach mail once it is back. Mail goes on.");
        }
    }
}
