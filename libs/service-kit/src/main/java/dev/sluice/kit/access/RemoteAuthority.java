package dev.sluice.kit.access;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.peer.Peer;
import io.quarkus.arc.DefaultBean;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Asks {@code tolerance-service} each time. Nothing is cached, so a revoked key fails on its very next request. */
@DefaultBean
@Singleton
class RemoteAuthority implements Authority {
    private final Peer tolerance;

    RemoteAuthority(
            Vertx vertx,
            @ConfigProperty(name = "sluice.tolerance.url") URI url,
            @ConfigProperty(name = "sluice.tolerance.timeout") Duration timeout) {
        this.tolerance = new Peer(vertx, "tolerance-service", url, timeout)
                .readingErrors(body -> Json.read(body, Denied.Details.class).refusal());
    }

    @Override
    public Uni<Grant> answer(AccessRequest request) {
        return tolerance.post(AccessRequest.PATH, request, Grant.class);
    }
}
