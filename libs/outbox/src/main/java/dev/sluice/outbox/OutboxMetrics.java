package dev.sluice.outbox;

import dev.sluice.kit.db.Database;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;

/** Gauges for the number of unsent records in the outbox, and the age of the oldest. */
@ApplicationScoped
class OutboxMetrics {
    private static final Logger LOG = Logger.getLogger(OutboxMetrics.class);
    // The condition holds for every row. It lets the index skip the sent rows that vacuum has not yet removed.
    private static final String WAITING = """
            select coalesce(sum(records), 0), coalesce(extract(epoch from now() - min(queued_at)), 0)::bigint
            from outbox where id >= (select min(id) from outbox)""";

    private final Database database;

    private final AtomicLong depth = new AtomicLong();
    private final AtomicLong ageSeconds = new AtomicLong();

    OutboxMetrics(Database database) {
        this.database = database;
    }

    void register(@Observes StartupEvent event, MeterRegistry registry) {
        registry.gauge("sluice.outbox.depth", depth);
        registry.gauge("sluice.outbox.age.seconds", ageSeconds);
    }

    @Scheduled(
            every = "5s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> measure() {
        return database.read(tx -> tx.query(WAITING, row -> row))
                .invoke(rows -> {
                    depth.set(rows.get(0).number(0));
                    ageSeconds.set(rows.get(0).number(1));
                })
                .onFailure()
                .invoke(failure -> LOG.debug("Cannot measure the outbox", failure))
                .onFailure()
                .recoverWithNull()
                .replaceWithVoid();
    }
}
