package dev.sluice.kit.access;

import dev.sluice.kit.peer.Peers;
import io.quarkus.arc.DefaultBean;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Asks {@code tolerance-service} each time. Nothing is cached, so a revoked key fails on its very next request. */
@DefaultBean
@Singleton
class RemoteAuthority implements Authority {
    private final Peers peers;
    private final String url;
    private final Duration timeout;

    RemoteAuthority(
            Peers peers,
            @ConfigProperty(name = "sluice.tolerance.url") String base,
            @ConfigProperty(name = "sluice.tolerance.timeout") Duration timeout) {
        this.peers = peers;
        this.url = base + "/internal/access";
        this.timeout = timeout;
    }

    @Override
    public Uni<Grant> answer(AccessRequest question) {
        return peers.post("tolerance-service", url, question, Grant.class, timeout);
    }
}
