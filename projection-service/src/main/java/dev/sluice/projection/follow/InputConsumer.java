package dev.sluice.projection.follow;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.Fanout;
import dev.sluice.projection.view.ViewWriter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.common.annotation.Blocking;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Applies the input topics to the view, once that is complete. A batch's offsets are committed only after its transaction. */
@Startup
@Singleton
class InputConsumer {
    private static final String JOB = "update the view";

    private final DeadLetters deadLetters;
    private final History history;
    private final Retry retry;
    private final InputApplier applier;
    private final BacklogWorker worker;
    private final Backlog backlog;
    private final Database database;
    private final ViewWriter writer;
    private final AtomicLong oldestUnapplied = new AtomicLong(Long.MAX_VALUE);
    private final AtomicLong fanoutPending = new AtomicLong();

    InputConsumer(
            DeadLetters deadLetters,
            History history,
            Retry retry,
            BacklogWorker worker,
            InputApplier applier,
            MeterRegistry registry,
            Backlog backlog,
            Database database,
            ViewWriter writer) {
        this.worker = worker;
        this.applier = applier;
        this.deadLetters = deadLetters;
        this.history = history;
        this.retry = retry;
        registry.gauge(
                "sluice.projection.lag.seconds",
                oldestUnapplied,
                oldest -> Math.max(worker.ageSeconds(), (System.currentTimeMillis() - oldest.get()) / 1000.0));
        registry.gauge("sluice.projection.fanout.pending", fanoutPending);
        this.backlog = backlog;
        this.database = database;
        this.writer = writer;
    }

    @Incoming("inputs")
    @Blocking
    void consume(ConsumerRecords<String, byte[]> records) {
        records.forEach(record -> oldestUnapplied.accumulateAndGet(record.timestamp(), Math::min));
        deadLetters.consume(JOB, records, this::apply);
        oldestUnapplied.set(Long.MAX_VALUE);
    }

    private void apply(List<ConsumerRecord<String, byte[]>> records) {
        List<ConsumerRecord<String, byte[]>> now = retry.untilDone(JOB, backlog.settingAside(records));
        if (now.size() < records.size()) {
            worker.wake();
        }
        if (!now.isEmpty()) {
            applier.applyWhenComplete(JOB, now);
        }
    }

    @Scheduled(
            every = "1s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void fanOut() {
        try {
            do {
                fanoutPending.set(Sql.blocking(() -> database.read(Fanout::pending)));
            } while (fanoutPending.get() > 0
                    && Sql.blocking(
                            () -> writer.run(view -> Fanout.advance(view).chain(() -> history.markQueued(view)))));
        } catch (RuntimeException e) {
            if (!DatabaseOutage.caused(e)) {
                throw e;
            }
        }
    }
}
