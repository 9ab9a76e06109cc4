package dev.sluice.edge.port;

import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.guard.Cause;
import dev.sluice.guard.OpenConnections;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** What the HTTP and policy ports share: a limit on connections, its metrics, and one event loop for each core. */
@Singleton
public final class Ports {
    private final Vertx vertx;
    private final MeterRegistry metrics;
    private final int limit;

    Ports(Vertx vertx, MeterRegistry metrics, EdgeSettings settings) {
        if (settings.connections() < 1 || settings.requestTime().toMillis() < 1) {
            throw new BadSetting("SLUICE_EDGE_CONNECTIONS and SLUICE_EDGE_REQUEST_TIME must be above 0");
        }
        this.vertx = vertx;
        this.metrics = metrics;
        this.limit = settings.connections();
    }

    /** {@code port} is its name in the metrics. */
    public OpenConnections connectionsOf(String port) {
        Map<Cause, Counter> cuts = new EnumMap<>(Cause.class);
        for (Cause cause : Cause.values()) {
            cuts.put(
                    cause,
                    Counter.builder("sluice.edge.connections.cut")
                            .description("Connections that were closed for a limit")
                            .tags("port", port, "cause", cause.name().toLowerCase(Locale.ROOT))
                            .register(metrics));
        }
        OpenConnections connections = new OpenConnections(
                vertx, limit, cause -> Objects.requireNonNull(cuts.get(cause)).increment());
        Gauge.builder("sluice.edge.connections", connections::size)
                .description("Open connections")
                .tag("port", port)
                .register(metrics);
        return connections;
    }

    /** Starts a server on each event loop. {@code setting} is the one to change if its port is taken. */
    public void listen(String host, int port, String setting, Supplier<Future<?>> server) {
        // Plain NIO would be only 5% to 8% quicker than Vert.x here, and Netty's epoll transport no quicker.
        // A single event loop helps the JVM a little, but not the native binary.
        try {
            vertx.deployVerticle(
                            () -> new Listener(server),
                            new DeploymentOptions()
                                    .setInstances(Runtime.getRuntime().availableProcessors()))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw new BadSetting(
                    "cannot listen on %s:%d; choose another %s: %s".formatted(host, port, setting, e.getCause()));
        }
    }

    private static final class Listener extends AbstractVerticle {
        private final Supplier<Future<?>> server;

        Listener(Supplier<Future<?>> server) {
            this.server = server;
        }

        @Override
        public void start(Promise<Void> started) {
            server.get().<Void>mapEmpty().onComplete(started);
        }
    }
}
