package dev.sluice.spamassassin.verify;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.PasswordCheck;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.password.Imap;
import dev.sluice.kit.password.PasswordAttempts;
import dev.sluice.kit.peer.Peer;
import dev.sluice.spamassassin.torne.TorneCall;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Says whether a password is a mailbox's: by IMAP when a server is set, and otherwise by the directory. */
@Startup
@Singleton
public class Verification {
    /** A check waits for a free core, and then for bcrypt. */
    private static final Duration HASHING = Duration.ofSeconds(20);

    private final Access access;
    private final PasswordAttempts attempts;
    private final Peer directory;
    private final Optional<Imap> imap;

    Verification(
            Access access,
            Vertx vertx,
            PasswordAttempts attempts,
            @ConfigProperty(name = "sluice.tolerance.url") URI tolerance,
            @ConfigProperty(name = "sluice.imap.url") Optional<URI> imapServer) {
        this.access = access;
        this.attempts = attempts;
        this.directory = new Peer(vertx, "tolerance-service", tolerance, HASHING);
        this.imap = imapServer.map(Imap::new);
    }

    public Uni<Boolean> verify(TorneCall call) {
        String parameter = call.parameters().filled("email").isEmpty()
                        && call.parameters().filled("login").isPresent()
                ? "login"
                : "email";
        return call.onMailbox(access, Role.READ, parameter)
                .chain(grant -> {
                    String password = call.parameters()
                            .get("password")
                            .orElseThrow(() -> new InvalidValue("password is required"));
                    return access.credentials()
                            .chain(credentials -> attempts.limited(
                                    requireNonNull(grant.mailbox()), () -> check(credentials, grant, password)));
                })
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.NOT_FOUND)
                .recoverWithItem(false);
    }

    @Scheduled(every = "10m", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> dropOldAttempts() {
        return attempts.dropOld();
    }

    private Uni<Boolean> check(Credentials credentials, Grant grant, String password) {
        if (imap.isPresent()) {
            return Workers.run(() -> imap.get().accepts(requireNonNull(grant.mailbox()), password));
        }
        PasswordCheck check =
                new PasswordCheck(Permission.on(Role.READ, grant.name()).askedWith(credentials), password);
        return directory.post("/internal/password", check, Boolean.class);
    }
}
