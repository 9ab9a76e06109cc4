package dev.sluice.projection.follow;

import dev.sluice.kit.db.Outage;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.kafka.DeadLetters;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.Fanout;
import dev.sluice.projection.view.Turn;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Keeps the complete view up with the input topics. A batch's offsets are committed only after its transaction. */
@Startup
@Singleton
class Follower {
    private static final Duration WHILE_BUILDING = Duration.ofMillis(200);

    private final DeadLetters deadLetters;
    private final History history;
    private final Retry retry;
    private final AtomicLong oldestInHand = new AtomicLong(Long.MAX_VALUE);
    private final AtomicLong fanoutPending = new AtomicLong();

    Follower(DeadLetters deadLetters, History history, Retry retry, MeterRegistry registry) {
        this.deadLetters = deadLetters;
        this.history = history;
        this.retry = retry;
        registry.gauge(
                "sluice.projection.lag.seconds",
                oldestInHand,
                oldest -> Math.max(0, System.currentTimeMillis() - oldest.get()) / 1000.0);
        registry.gauge("sluice.projection.fanout.pending", fanoutPending);
    }

    @Incoming("inputs")
    @Blocking
    void consume(ConsumerRecords<String, byte[]> records) {
        records.forEach(record -> oldestInHand.accumulateAndGet(record.timestamp(), Math::min));
        Batch batch = Batch.read(records, deadLetters);
        while (!retry.untilDone("update the view", () -> Turn.take(turn -> batch.apply(turn, history)))) {
            Uni.createFrom()
                    .voidItem()
                    .onItem()
                    .delayIt()
                    .by(WHILE_BUILDING)
                    .await()
                    .indefinitely();
        }
        oldestInHand.set(Long.MAX_VALUE);
    }

    @Scheduled(
            every = "1s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void fanOut() {
        try {
            do {
                fanoutPending.set(Fanout.pending());
            } while (fanoutPending.get() > 0
                    && Sql.blocking(
                            () -> Turn.take(turn -> Fanout.advance(turn).chain(() -> History.markQueued(turn)))));
        } catch (RuntimeException e) {
            if (!Outage.caused(e)) {
                throw e;
            }
        }
    }
}
