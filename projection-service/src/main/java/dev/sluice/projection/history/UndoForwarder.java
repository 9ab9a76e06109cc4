package dev.sluice.projection.history;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Source;
import dev.sluice.events.input.ChangeId;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.peer.Peer;
import dev.sluice.store.undo.Undone;
import io.smallrye.mutiny.Uni;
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

    private final Map<Source, Peer<UndoClient>> owners;

    UndoForwarder(
            @ConfigProperty(name = "sluice.tolerance.url") URI tolerance,
            @ConfigProperty(name = "sluice.domain-spam.url") URI domainSpam,
            @ConfigProperty(name = "sluice.spamassassin.url") URI spamAssassin) {
        this.owners = Map.ofEntries(
                owner(Source.TOLERANCE, tolerance),
                owner(Source.DOMAIN_SPAM, domainSpam),
                owner(Source.SPAMASSASSIN, spamAssassin));
    }

    Uni<Undone> forward(ChangeId id, Credentials credentials) {
        String bearer = "Bearer " + credentials.keyId() + "." + credentials.secret();
        return requireNonNull(owners.get(id.owner())).call(client -> client.undo(id.toString(), bearer));
    }

    private static Map.Entry<Source, Peer<UndoClient>> owner(Source source, URI url) {
        return Map.entry(
                source,
                new Peer<>(source.spelling() + "-service", UndoClient.class, url, TIMEOUT)
                        .advising("did not answer. Try again shortly: a change is never undone twice."));
    }
}
