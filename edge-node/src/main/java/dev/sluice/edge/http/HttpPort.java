package dev.sluice.edge.http;

import dev.sluice.edge.port.Ports;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.guard.HttpGuard;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.VertxHttpRecorder;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/** Serves Quarkus's routes. Its own listener has no hook for a connection that has not sent a whole request yet. */
@Singleton
final class HttpPort {
    private static final Logger LOG = Logger.getLogger(HttpPort.class);
    private static final Duration IDLE = Duration.ofMinutes(30);
    private static final int MAX_HEADER_BYTES = 20 * 1024;

    void start(
            @Observes StartupEvent event, Vertx vertx, Ports ports, EdgeApi api, EdgeSettings settings, Config config) {
        String host = config.getValue("quarkus.http.host", String.class);
        int port = config.getValue("quarkus.http.port", Integer.class);
        HttpGuard guard = new HttpGuard(
                ports.connectionsOf("http"), new HttpGuard.Times(settings.requestTime(), settings.requestTime(), IDLE));
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false)
                .setHandle100ContinueAutomatically(true)
                .setMaxHeaderSize(MAX_HEADER_BYTES);
        ports.listen(
                host,
                port,
                "SLUICE_HTTP_PORT",
                () -> vertx.createHttpServer(options)
                        .connectionHandler(guard)
                        .exceptionHandler(failure -> LOG.debug("An HTTP connection failed", failure))
                        .requestHandler(api.ahead(VertxHttpRecorder.getRootHandler()))
                        .listen(port, host));
        LOG.infof("Listening on http://%s:%d", host, port);
    }
}
