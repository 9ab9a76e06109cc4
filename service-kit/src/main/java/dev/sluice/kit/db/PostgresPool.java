package dev.sluice.kit.db;

import io.netty.handler.codec.http.QueryStringDecoder;
import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Gives {@code sslmode} and {@code sslrootcert} in the database's URL the meaning that they have for JDBC. */
@Singleton
class PostgresPool implements PgPoolCreator {
    private final Optional<String> rootCertificate;

    PostgresPool(@ConfigProperty(name = "sluice.db.url") URI url) {
        // The reactive client reads sslmode from the URL, but not this.
        rootCertificate = new QueryStringDecoder(url)
                .parameters().getOrDefault("sslrootcert", List.of()).stream()
                        .map(String::strip)
                        .filter(file -> !file.isEmpty())
                        .findFirst();
    }

    @Override
    public Pool create(Input input) {
        List<PgConnectOptions> servers = input.pgConnectOptionsList();
        servers.forEach(this::secure);
        return new SessionPool(PgBuilder.pool()
                .using(input.vertx())
                .with(input.poolOptions())
                .connectingTo(List.copyOf(servers))
                .build());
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
