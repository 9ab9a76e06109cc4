package dev.sluice.edge.follow;

import dev.sluice.engine.View;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.NodeProgress;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;
import org.jspecify.annotations.Nullable;

/** The view that the node answers from. It is never taken away again, so a node that loses Kafka stays ready. */
@Readiness
@Singleton
@Default
public final class ServedView implements HealthCheck {
    /**
     * A whole view, and how far it reaches.
     *
     * @param position see {@link NodeProgress}
     * @param syncedAt when it was last known to hold all of the topic
     */
    record State(View view, long generation, long position, Instant syncedAt) {}

    private final RecipientDelimiters delimiters;
    private volatile @Nullable State state;

    ServedView(RecipientDelimiters delimiters, MeterRegistry metrics) {
        this.delimiters = delimiters;
        Gauge.builder("sluice.edge.ready", () -> state == null ? 0 : 1)
                .description("1 once the node has a whole view")
                .register(metrics);
        Gauge.builder("sluice.edge.staleness", () -> measure(ServedView::staleness))
                .baseUnit("seconds")
                .description("Time since the view was last known to be current")
                .register(metrics);
        Gauge.builder(
                        "sluice.edge.records",
                        () -> measure(now -> (double) now.view().size()))
                .description("Records in the view")
                .register(metrics);
    }

    public View view() {
        State now = state;
        if (now == null) {
            throw new NotReady();
        }
        return now.view();
    }

    @Override
    public HealthCheckResponse call() {
        State now = state;
        HealthCheckResponseBuilder response = HealthCheckResponse.named("view").status(now != null);
        if (now != null) {
            response.withData("generation", now.generation())
                    .withData("position", now.position())
                    .withData("staleSeconds", (long) staleness(now));
        }
        return response.build();
    }

    @Nullable
    State state() {
        return state;
    }

    void set(State next) {
        next.view().useDelimiters(delimiters);
        state = next;
    }

    private double measure(Function<State, Double> measure) {
        State now = state;
        return now == null ? Double.NaN : measure.apply(now);
    }

    private static double staleness(State state) {
        return Math.max(0, Duration.between(state.syncedAt(), Instant.now()).toMillis()) / 1000.0;
    }
}
