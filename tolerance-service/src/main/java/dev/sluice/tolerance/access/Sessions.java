package dev.sluice.tolerance.access;

import dev.sluice.events.scope.Place;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.tolerance.directory.ResolvedScope;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Opens sessions and makes sign-in links. */
@Singleton
public class Sessions {
    private static final int SECRET_LENGTH = 32;

    private final ApiKeys keys;
    private final SecretCipher cipher;
    private final Limits limits;
    private final Duration sessionTime;
    private final Duration linkTime;
    private final SessionTable sessionTable;

    /** A session that has just begun. Its key is shown only here. */
    @RegisterForReflection
    @Schema(requiredProperties = {"key", "scope", "role", "expiresAt"})
    public record Session(String key, String scope, Role role, Instant expiresAt) {}

    record Ticket(String text, Instant expiresAt) {}

    Sessions(
            ApiKeys keys,
            SecretCipher cipher,
            Limits limits,
            @ConfigProperty(name = "sluice.session-time", defaultValue = "8h") Duration sessionTime,
            @ConfigProperty(name = "sluice.link-time", defaultValue = "5m") Duration linkTime,
            SessionTable sessionTable) {
        this.keys = keys;
        this.cipher = cipher;
        this.limits = limits;
        this.sessionTime = sessionTime;
        this.linkTime = linkTime;
        this.sessionTable = sessionTable;
    }

    Uni<Session> openForOwner(Transaction tx, String address, Place mailbox) {
        String id = Secrets.random(SessionTable.ID_LENGTH);
        String secret = Secrets.random(SECRET_LENGTH);
        return sessionTable
                .add(
                        tx,
                        new SessionTable.Draft(
                                id,
                                address,
                                Role.WRITE,
                                mailbox,
                                null,
                                cipher.seal(id, secret),
                                null,
                                null,
                                sessionTime))
                .chain(row -> opened(tx, row, secret));
    }

    Uni<Ticket> makeLink(Transaction tx, String name, Role role, Grant at) {
        String ticket = Secrets.random(SECRET_LENGTH);
        boolean byFirstKey = keys.isFirst(at.key().id());
        return sessionTable
                .add(
                        tx,
                        new SessionTable.Draft(
                                Secrets.random(SessionTable.ID_LENGTH),
                                name,
                                role,
                                at.place(),
                                Secrets.digest(ticket),
                                null,
                                byFirstKey ? null : at.key().id(),
                                byFirstKey ? keys.firstKeyDigest() : null,
                                linkTime))
                .call(row -> sessionTable.dropOlder(tx, row, limits.sessionsPerScope()))
                .map(row -> new Ticket(ticket, Objects.requireNonNull(row.key().expiresAt())));
    }

    Uni<Session> redeem(Transaction tx, String ticket) {
        String id = Secrets.random(SessionTable.ID_LENGTH);
        String secret = Secrets.random(SECRET_LENGTH);
        return sessionTable
                .redeem(tx, Secrets.digest(ticket), keys.firstKeyDigest(), id, cipher.seal(id, secret), sessionTime)
                .map(found -> found.orElseThrow(() -> new Refusal(
                        Refusal.Reason.UNAUTHENTICATED,
                        "This sign-in link has been used, or has expired. Ask for a new one.")))
                .chain(row -> opened(tx, row, secret));
    }

    private Uni<Session> opened(Transaction tx, SessionTable.Row row, String secret) {
        Grant.Key key = row.key();
        return sessionTable
                .dropOlder(tx, row, limits.sessionsPerScope())
                .chain(() -> ResolvedScope.of(tx, key.scope()))
                .map(scope -> new Session(
                        key.id() + "." + secret,
                        scope.grantedTo(key).name().toString(),
                        key.role(),
                        Objects.requireNonNull(key.expiresAt())));
    }

    @Scheduled(every = "10m", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> dropExpired() {
        return sessionTable.dropExpired();
    }
}
