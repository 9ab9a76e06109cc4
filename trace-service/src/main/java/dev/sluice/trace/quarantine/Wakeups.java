package dev.sluice.trace.quarantine;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Lets a request wait for a change of the errands. One in this replica wakes it at once, and one in another at its next look. */
@Singleton
class Wakeups {
    private final Vertx vertx;
    private final Set<Runnable> waiting = ConcurrentHashMap.newKeySet();
    private final AtomicLong changes = new AtomicLong();

    Wakeups(Vertx vertx) {
        this.vertx = vertx;
    }

    void wake() {
        changes.incrementAndGet();
        waiting.forEach(Runnable::run);
    }

    /** Looks until the result is {@code enough} or the deadline, by {@link System#nanoTime()}, has passed. Gives the last result. */
    <T> Uni<T> repeat(long deadline, Duration pause, Supplier<Uni<T>> look, Predicate<T> enough) {
        Predicate<T> goesOn = result -> !enough.test(result) && System.nanoTime() - deadline < 0;
        return Multi.createBy()
                .repeating()
                .uni(() -> {
                    long seen = changes.get();
                    return look.get()
                            .call(result -> goesOn.test(result)
                                    ? sleep(pause, seen)
                                    : Uni.createFrom().voidItem());
                })
                .whilst(goesOn)
                .collect()
                .last();
    }

    private Uni<Void> sleep(Duration pause, long seen) {
        return Uni.createFrom().emitter(emitter -> {
            Context caller = Vertx.currentContext();
            Runnable end = () -> caller.runOnContext(nothing -> emitter.complete(null));
            long timer = vertx.setTimer(pause.toMillis(), late -> end.run());
            waiting.add(end);
            emitter.onTermination(() -> {
                waiting.remove(end);
                vertx.cancelTimer(timer);
            });
            if (changes.get() != seen) {
                end.run();
            }
        });
    }
}
