package dev.sluice.kit;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.jspecify.annotations.Nullable;

/**
 * Fails liveness when a relay or consumer loop is stuck in one step, or has ended. A loop that keeps trying through an
 * outage is not stuck, since a restart would not help it.
 */
@Liveness
@Default
@Singleton
public class Loops implements HealthCheck {
    private final Map<String, Loop> loops = new ConcurrentHashMap<>();
    private final Duration stuckAfter;
    private final MeterRegistry registry;

    /** One thread's repeated work. */
    public static final class Loop {
        private volatile @Nullable Long stepBegan;
        private volatile boolean ended;

        public void beginStep() {
            stepBegan = System.nanoTime();
        }

        /** The loop has nothing to do, for however long. */
        public void rest() {
            stepBegan = null;
        }

        private Duration inStep() {
            Long began = stepBegan;
            return began == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - began);
        }
    }

    Loops(
            @ConfigProperty(name = "sluice.stuck-after", defaultValue = "5m") Duration stuckAfter,
            MeterRegistry registry) {
        this.stuckAfter = stuckAfter;
        this.registry = registry;
    }

    public Loop named(String job) {
        return loops.computeIfAbsent(job, unused -> {
            Loop loop = new Loop();
            Gauge.builder(
                            "sluice.loop.step.seconds",
                            loop,
                            each -> each.inStep().toMillis() / 1000.0)
                    .tag("loop", job)
                    .register(registry);
            return loop;
        });
    }

    /** Runs work whose failure ends its loop, as a failed batch ends a Kafka channel. */
    public void runVital(String job, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            named(job).ended = true;
            throw e;
        }
    }

    @Override
    public HealthCheckResponse call() {
        HealthCheckResponseBuilder response = HealthCheckResponse.named("loops").up();
        loops.forEach((job, loop) -> {
            if (loop.ended || loop.inStep().compareTo(stuckAfter) > 0) {
                response.down().withData(job, loop.ended ? "ended" : "stuck");
            }
        });
        return response.build();
    }
}
