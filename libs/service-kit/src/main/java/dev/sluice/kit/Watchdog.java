package dev.sluice.kit;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Fails liveness and ends the process when a relay or consumer loop is stuck in one step, has stopped polling, or has
 * ended. A loop that keeps trying through an outage is not stuck, since a restart would not help it.
 */
@Liveness
@Default
@Singleton
public class Watchdog implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(Watchdog.class);
    /** A stuck loop can hold up the orderly shutdown too. */
    private static final Duration SHUTDOWN_LIMIT = Duration.ofSeconds(20);

    /** The channels' {@code poll-timeout}. */
    private static final int POLL_SECONDS = 3;

    private final CountDownLatch stopping = new CountDownLatch(1);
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

    Watchdog(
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
        Map<String, String> failures = failures();
        HealthCheckResponseBuilder response = HealthCheckResponse.named("loops").status(failures.isEmpty());
        failures.forEach(response::withData);
        return response.build();
    }

    /** A command has no supervisor to restart it, and its steps may take any time. */
    void start(
            @Observes StartupEvent event,
            KafkaClientService kafka,
            @ConfigProperty(name = "sluice.consume", defaultValue = "true") boolean serving) {
        if (serving) {
            Thread watchdog = new Thread(() -> watch(kafka), "watchdog");
            watchdog.setDaemon(true);
            watchdog.start();
        }
    }

    void stop(@Observes ShutdownEvent event) {
        stopping.countDown();
    }

    private void watch(KafkaClientService kafka) {
        try {
            long betweenLooks = Math.min(stuckAfter.toMillis() / 10, 5000);
            while (!stopping.await(betweenLooks, TimeUnit.MILLISECONDS)) {
                kafka.getConsumerChannels()
                        .forEach(channel -> kafka.getConsumers(channel)
                                .forEach(consumer -> notePolling(channel, consumer.unwrap())));
                Map<String, String> failures = failures();
                if (!failures.isEmpty()) {
                    LOG.errorf("Exiting, to be restarted: %s", failures);
                    Quarkus.asyncExit(1);
                    Thread.sleep(SHUTDOWN_LIMIT.toMillis());
                    Runtime.getRuntime().halt(1);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A channel polls even while it is paused or Kafka is down, and stops for good if its stream fails. */
    void notePolling(String channel, @Nullable Consumer<?, ?> consumer) {
        Loop loop = named("poll " + channel);
        boolean polling = consumer != null
                && consumer.metrics().values().stream()
                        .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago"))
                        .anyMatch(metric ->
                                metric.metricValue() instanceof Double ago && ago >= 0 && ago <= POLL_SECONDS);
        if (polling || loop.stepBegan == null) {
            loop.beginStep();
        }
    }

    private Map<String, String> failures() {
        Map<String, String> failures = new TreeMap<>();
        loops.forEach((job, loop) -> {
            if (loop.ended || loop.inStep().compareTo(stuckAfter) > 0) {
                failures.put(job, loop.ended ? "ended" : "stuck");
            }
        });
        return failures;
    }
}
