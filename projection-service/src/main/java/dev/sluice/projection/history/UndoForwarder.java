package dev.sluice.projection.history;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Source;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.changes.Undone;
import dev.sluice.kit.peer.Peer;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Passes an undo to the service that made the change, which checks the caller's key itself. */
@Singleton
class UndoForwarder {
    /** Undoing an import takes as long as the import did. */
    private static final Duration TIMEOUT = Duration.ofSeconds(100);

    private final Map<Source, Peer> owners;

    UndoForwarder(
            Vertx vertx,
            @ConfigProperty(name = "sluice.tolerance.url") URI tolerance,
            @ConfigProperty(name = "sluice.domain-spam.url") URI domainSpam,
            @ConfigProperty(name = "sluice.spamassassin.url") URI spamAssassin) {
        this.owners = Map.ofEntries(
                owner(vertx, Source.TOLERANCE, tolerance),
                owner(vertx, Source.DOMAIN_SPAM, domainSpam),
                owner(vertx, Source.SPAMASSASSIN, spamAssassin));
    }

    Uni<Undone> forward(ChangeId id, Credentials credentials) {
        return requireNonNull(owners.get(id.owner()))
                .forward(
                        HttpMethod.POST,
                        "/internal/changes/" + id + "/undo",
                        credentials.key(),
                        body -> Json.read(body, Undone.class));
    }

    private static Map.Entry<Source, Peer> owner(Vertx vertx, Source source, URI url) {
        return Map.entry(
                source,
                new Peer(vertx, source.spelling() + "-service", url, TIMEOUT)
                        .advising("did not answer. Try again shortly: a change is never undone twice."));
    }
}
