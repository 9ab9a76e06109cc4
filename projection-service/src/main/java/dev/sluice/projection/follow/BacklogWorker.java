package dev.sluice.projection.follow;

import dev.sluice.kit.Loops;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Retry;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.ViewTransaction;
import dev.sluice.store.outbox.DeadLetters;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Applies the backlog, one slice in each transaction, so that the consumer gets the view's lock in between. */
@Singleton
class BacklogWorker {

    private static final String JOB = "apply the backlog";

    private final DeadLetters deadLetters;
    private final History history;
    private final Retry retry;
    private final Loops loops;
    private final BlockingQueue<Boolean> wakeUps = new ArrayBlockingQueue<>(1);
    private volatile boolean stopping;
    private volatile @Nullable Instant since;

    BacklogWorker(DeadLetters deadLetters, History history, Retry retry, Loops loops) {
        this.deadLetters = deadLetters;
        this.history = history;
        this.retry = retry;
        this.loops = loops;
    }

    void start(
            @Observes StartupEvent event,
            @ConfigProperty(name = "sluice.consume", defaultValue = "true") boolean consume) {
        if (consume) {
            Thread thread = new Thread(() -> loops.runVital(JOB, this::run), "backlog");
            thread.setDaemon(true);
            thread.start();
        }
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    /** Without this it looks once a second, for what another replica left. */
    void wake() {
        wakeUps.offer(true);
    }

    /** How old the oldest waiting record is. */
    double ageSeconds() {
        Instant oldest = since;
        return oldest == null ? 0 : Duration.between(oldest, Instant.now()).toMillis() / 1000.0;
    }

    private void run() {
        try {
            while (!stopping) {

                since = retry.untilDone(JOB, Backlog::since).orElse(null);
                if (since == null || !applyOldest()) {
                    wakeUps.poll(1, TimeUnit.SECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            if (!stopping) {
                throw e;
            }
        }
    }

    /** False while the view is being built. */
    private boolean applyOldest() {
        try {
            return retry.untilDone(
                    JOB,
                    () -> ViewTransaction.run(transaction -> Backlog.take()
                            .chain(slice -> Workers.run(() -> InputBatch.read(
                                    slice.map(Backlog.Slice::records).orElse(List.of()), deadLetters)))
                            .chain(batch -> batch.apply(transaction, history))));
        } catch (Retry.GaveUp e) {
            retry.untilDone(JOB, Backlog::oldest).ifPresent(slice -> {
                deadLetters.isolate(
                        slice.records(),
                        records -> InputBatch.read(records, deadLetters).applyWhenComplete(JOB, retry, history));
                retry.untilDone(JOB, () -> Backlog.remove(slice));
            });
            return true;
        }
    }
}
