package dev.sluice.kit.db;

import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.List;

/** Gives {@code sslmode} and {@code sslrootcert} in the database's URL the meaning that they have for JDBC and libpq. */
@Singleton
class PostgresPool implements PgPoolCreator {
    @Override
    public Pool create(Input input) {
        List<PgConnectOptions> servers = input.pgConnectOptionsList();
        servers.forEach(PostgresPool::secure);
        return PgBuilder.pool()
                .using(input.vertx())
                .with(input.poolOptions())
                .connectingTo(List.copyOf(servers))
                .build();
    }

    private static void secure(PgConnectOptions server) {
        // The reactive client would send it on to the server, as a setting.
        String authority = server.getProperties().remove("sslrootcert");
        SslMode mode = server.getSslMode();
        if (mode != SslMode.VERIFY_CA && mode != SslMode.VERIFY_FULL) {
            server.setTrustAll(true);
        } else if (authority == null) {
            throw new IllegalStateException("SLUICE_DB_URL verifies the server, so it needs sslrootcert=FILE too");
        } else {
            server.setTrustOptions(new PemTrustOptions().addCertPath(authority));
        }
        server.setHostnameVerificationAlgorithm(mode == SslMode.VERIFY_FULL ? "HTTPS" : "");
    }
}
