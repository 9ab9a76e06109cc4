package dev.sluice.kit.db;

import dev.sluice.kit.Limits;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Makes the pool: with a deadline on every wait, and with TLS settings in its URL that mean what they do for JDBC. */
@Singleton
class PostgresPool implements PgPoolCreator {
    /** Lets the server's own time-out, which keeps the connection, come first. */
    private static final int GRACE_MILLIS = 2000;

    private final Optional<String> rootCertificate;
    private final int waitMillis;

    PostgresPool(@ConfigProperty(name = "sluice.db.url") URI url, Limits limits) {
        waitMillis = Math.toIntExact(limits.waitTime().toMillis());
        // The reactive client reads sslmode from the URL, but not this.
        rootCertificate = new QueryStringDecoder(url)
                .parameters().getOrDefault("sslrootcert", List.of()).stream()
                        .map(String::strip)
                        .filter(file -> !file.isEmpty())
                        .findFirst();
    }

    @Override
    @SuppressWarnings("deprecation") // Vert.x 4 has no other way to give a pool its connections.
    public Pool create(Input input) {
        List<PgConnectOptions> servers = input.pgConnectOptionsList();
        servers.forEach(this::secure);
        servers.forEach(this::setDeadlines);
        input.poolOptions()
                .setConnectionTimeout(waitMillis)
                .setConnectionTimeoutUnit(TimeUnit.MILLISECONDS)
                // The pool retires an unused connection before its socket's time-out could close it under a new user.
                .setIdleTimeout(waitMillis)
                .setIdleTimeoutUnit(TimeUnit.MILLISECONDS)
                .setPoolCleanerPeriod(GRACE_MILLIS / 4);
        return new SessionPool(PgBuilder.pool()
                .using(input.vertx())
                .with(input.poolOptions())
                .connectingTo(List.copyOf(servers))
                .build()
                .connectionProvider(
                        new Connector(input.vertx(), servers, Duration.ofMillis(waitMillis + GRACE_MILLIS))));
    }

    private void setDeadlines(PgConnectOptions server) {
        server.addProperty("statement_timeout", Integer.toString(waitMillis))
                .setConnectTimeout(waitMillis)
                .setTcpKeepAlive(true);
    }

    private void secure(PgConnectOptions server) {
        SslMode mode = server.getSslMode();
        if (mode == SslMode.VERIFY_CA || mode == SslMode.VERIFY_FULL) {
            String file = rootCertificate.orElseThrow(() ->
                    new IllegalStateException("SLUICE_DB_URL verifies the server, so it needs sslrootcert=FILE too"));
            server.setTrustOptions(new PemTrustOptions().addCertPath(file));
        } else {
            server.setTrustAll(true);
        }
        server.setHostnameVerificationAlgorithm(mode == SslMode.VERIFY_FULL ? "HTTPS" : "");
    }
}
