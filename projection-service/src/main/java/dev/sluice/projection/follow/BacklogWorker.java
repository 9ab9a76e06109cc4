package dev.sluice.projection.follow;

import dev.sluice.kit.Watchdog;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.projection.view.ViewWriter;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Applies the backlog, one slice in each transaction, so that the consumer gets the view's lock in between. */
@Singleton
class BacklogWorker {

    private static final String JOB = "apply the backlog";

    private final DeadLetters deadLetters;
    private final InputApplier applier;
    private final Retry retry;
    private final Watchdog watchdog;
    private final Backlog backlog;
    private final ViewWriter writer;
    private final BlockingQueue<Boolean> wakeUps = new ArrayBlockingQueue<>(1);
    private final Executor reader = Executors.newSingleThreadExecutor(task -> daemon(task, "backlog-reader"));
    private volatile boolean stopping;
    private volatile @Nullable Instant since;

    private record ReadSlice(Backlog.Slice slice, InputBatch batch) {}

    BacklogWorker(
            DeadLetters deadLetters,
            InputApplier applier,
            Retry retry,
            Watchdog watchdog,
            Backlog backlog,
            ViewWriter writer) {
        this.deadLetters = deadLetters;
        this.applier = applier;
        this.retry = retry;
        this.watchdog = watchdog;
        this.backlog = backlog;
        this.writer = writer;
    }

    void start(
            @Observes StartupEvent event,
            @ConfigProperty(name = "sluice.consume", defaultValue = "true") boolean consume) {
        if (consume) {
            daemon(() -> watchdog.runVital(JOB, this::run), "backlog").start();
        }
    }

    private static Thread daemon(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    /** Without this it looks every five seconds, for what another replica left. */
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
            Optional<ReadSlice> next = Optional.empty();
            while (!stopping) {
                since = retry.untilDone(JOB, backlog::since).orElse(null);
                if (since != null && next.isEmpty()) {
                    next = retry.untilDone(JOB, () -> backlog.after(0)).map(this::read);
                }
                if (next.isPresent()) {
                    next = applyAndReadNext(next.get());
                } else {
                    wakeUps.poll(5, TimeUnit.SECONDS);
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

    private ReadSlice read(Backlog.Slice slice) {
        return new ReadSlice(slice, InputBatch.read(slice.records(), deadLetters));
    }

    /** Reading is work for this process, and applying mostly for PostgreSQL, so they are done at once. */
    private Optional<ReadSlice> applyAndReadNext(ReadSlice oldest) {
        CompletableFuture<Optional<ReadSlice>> next = CompletableFuture.supplyAsync(
                        () -> Sql.blocking(() -> backlog.after(oldest.slice().id()))
                                .map(this::read),
                        reader)
                // The loop reads it again, with its retries.
                .exceptionally(failure -> Optional.empty());
        boolean applied = apply(oldest);
        return next.join().filter(slice -> applied);
    }

    /** False if the slice is no longer the oldest, as when another replica has applied it. */
    private boolean apply(ReadSlice read) {
        AtomicBoolean taken = new AtomicBoolean();
        try {
            writer.runWhenComplete(
                    JOB,
                    retry,
                    view -> backlog.take(view.tx(), read.slice())
                            .invoke(taken::set)
                            .call(oldest -> oldest
                                    ? applier.apply(view, read.batch())
                                    : Uni.createFrom().voidItem()));
            return taken.get();
        } catch (Retry.GaveUp e) {
            applier.applyWhenComplete(JOB, read.slice().records());
            retry.untilDone(JOB, () -> backlog.remove(read.slice()));
            return true;
        }
    }
}
