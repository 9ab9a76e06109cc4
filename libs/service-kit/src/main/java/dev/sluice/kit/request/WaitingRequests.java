package dev.sluice.kit.request;

import dev.sluice.kit.Limits;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The requests whose bodies have not all come. Each has a deadline, and when there are too many the oldest gives way, so
 * that stalled ones cannot take every connection.
 */
@Singleton
class WaitingRequests {
    private final Limits limits;
    private final Counter givenUp;
    private final Set<Runnable> oldestFirst = new LinkedHashSet<>();

    WaitingRequests(Limits limits, MeterRegistry registry) {
        this.limits = limits;
        this.givenUp = registry.counter("sluice.http.bodies.timed.out");
        registry.gauge("sluice.http.bodies.waiting", this, WaitingRequests::size);
    }

    /** Runs {@code giveUp} on the current context when the wait is over, unless what this returns was run before. */
    Runnable add(Runnable giveUp) {
        Context context = Vertx.currentContext();
        Runnable end = () -> context.runOnContext(nothing -> giveUp.run());
        long timer = context.owner().setTimer(limits.bodyTime().toMillis(), late -> giveUp(end));
        synchronized (this) {
            oldestFirst.add(end);
            if (oldestFirst.size() > limits.waitingRequests()) {
                giveUp(oldestFirst.iterator().next());
            }
        }
        return () -> {
            context.owner().cancelTimer(timer);
            remove(end);
        };
    }

    private void giveUp(Runnable end) {
        if (remove(end)) {
            givenUp.increment();
            end.run();
        }
    }

    private synchronized boolean remove(Runnable end) {
        return oldestFirst.remove(end);
    }

    private synchronized int size() {
        return oldestFirst.size();
    }
}
