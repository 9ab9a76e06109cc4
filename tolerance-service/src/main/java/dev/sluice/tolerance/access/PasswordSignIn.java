package dev.sluice.tolerance.access;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.Address;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.password.Imap;
import dev.sluice.kit.password.PasswordAttempts;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.Mailboxes;
import dev.sluice.tolerance.directory.Passwords;
import dev.sluice.tolerance.directory.ResolvedScope;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Signs a mailbox's owner in by its password. Anyone can ask, so the work is bounded before any of it is done. */
@Startup
@Singleton
class PasswordSignIn {
    private static final int IMAP_LOGINS = 8;

    private final boolean on;
    private final Optional<Imap> imap;
    private final Sessions sessions;
    private final PasswordAttempts attempts;
    private final DirectoryChanges changes;
    private final DirectoryQuotas quotas;
    private final MeterRegistry metrics;
    private final FairQueue checks;
    private final int perMinute;
    private final Bucket allowance;
    private final Database database;
    private final Mailboxes mailboxes;
    private final Passwords passwords;

    /** What an address led to when its password was checked. The hash is absent if the directory has none. */
    private record Found(ResolvedScope mailbox, Optional<String> hash) {
        boolean isListed() {
            return mailbox.place().scope().id() != Grant.UNLISTED;
        }
    }

    PasswordSignIn(
            @ConfigProperty(name = "sluice.password-sign-in", defaultValue = "false") boolean on,
            @ConfigProperty(name = "sluice.imap.url") Optional<URI> imapServer,
            Sessions sessions,
            PasswordAttempts attempts,
            DirectoryChanges changes,
            DirectoryQuotas quotas,
            Limits limits,
            MeterRegistry metrics,
            Database database,
            Mailboxes mailboxes,
            Passwords passwords) {
        this.on = on;
        this.imap = imapServer.map(Imap::new);
        this.sessions = sessions;
        this.attempts = attempts;
        this.changes = changes;
        this.quotas = quotas;
        this.metrics = metrics;
        this.perMinute = Math.max(1, limits.passwordsPerMinute());
        this.allowance = Bucket.builder()
                .withNanosecondPrecision()
                .addLimit(limit -> limit.capacity(perMinute).refillIntervally(perMinute, Duration.ofMinutes(1)))
                .build();
        // A hash keeps one core busy, while an IMAP login only waits.
        int atOnce = imap.isPresent() ? IMAP_LOGINS : 1;
        this.checks = new FairQueue(atOnce, atOnce, limits.waitTime(), () -> tooMany(1));
        this.database = database;
        this.mailboxes = mailboxes;
        this.passwords = passwords;
    }

    boolean isOn() {
        return on;
    }

    Uni<Sessions.Session> signIn(String email, String password) {
        if (!on) {
            throw Refusal.notFound("Signing in by password is off. SLUICE_PASSWORD_SIGN_IN turns it on.");
        }
        Address address = Fields.parse("email", email, Address::parse);
        ConsumptionProbe attempt = allowance.tryConsumeAndReturnRemaining(1);
        if (!attempt.isConsumed()) {
            throw tooMany(Duration.ofNanos(attempt.getNanosToWaitForRefill()).toSeconds() + 1);
        }
        return checks.run(
                        Scope.PROVIDER,
                        () -> database.read(tx -> find(tx, address))
                                .chain(found -> attempts.limited(
                                                found.map(known ->
                                                                known.mailbox().mailbox())
                                                        .orElse(withoutTag(address)),
                                                () -> isRight(found, password))
                                        .invoke(right -> count(right ? "right" : "wrong"))
                                        .map(right ->
                                                found.filter(known -> right).orElseThrow(PasswordSignIn::wrong))))
                .chain(found -> open(address, found));
    }

    @Scheduled(every = "10m", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> dropOldAttempts() {
        return attempts.dropOld();
    }

    private Uni<Boolean> isRight(Optional<Found> found, String password) {
        if (imap.isEmpty()) {
            return Passwords.matches(found.flatMap(Found::hash), password);
        }
        return Workers.run(() -> found.isPresent()
                && imap.get().accepts(requireNonNull(found.get().mailbox().mailbox()), password));
    }

    /** Under the account's lock, so that a change of the password, a move or a delete cannot miss the new session. */
    private Uni<Sessions.Session> open(Address address, Found checked) {
        Place place = checked.mailbox().place();
        Address mailbox = requireNonNull(checked.mailbox().mailbox());
        Set<Long> account = DirectoryChanges.accountOf(place);
        Grant.Key owner =
                new Grant.Key("sign-in", place.scope(), Role.WRITE, place.accountId(), mailbox.toString(), null);
        return changes.run(
                        account,
                        owner,
                        place,
                        change -> find(change.tx(), address)
                                .invoke(now -> {
                                    if (!now.equals(Optional.of(checked))) {
                                        throw new Refusal(
                                                Refusal.Reason.UNAVAILABLE,
                                                "The mailbox has just been changed. Try again.");
                                    }
                                })
                                // The IMAP server knows a mailbox that the directory lacks.
                                .call(() -> checked.isListed()
                                        ? Uni.createFrom().voidItem()
                                        : mailboxes
                                                .addForPolicy(change, place, mailbox.local())
                                                .chain(() -> quotas.checkMailboxes(change.tx(), account)))
                                .chain(() -> sessions.openForOwner(change.tx(), mailbox.toString(), change.place())))
                .map(WriteResult::result);
    }

    private Uni<Optional<Found>> find(Transaction tx, Address address) {
        return ResolvedScope.of(tx, new ScopeName.OfMailbox(address))
                .chain(mailbox -> passwords
                        .hashOf(tx, mailbox.place().scope().id())
                        .map(hash -> Optional.of(new Found(mailbox, hash))))
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.NOT_FOUND)
                .recoverWithItem(Optional.empty());
    }

    private Refusal tooMany(long seconds) {
        count("refused");
        return new Refusal(
                Refusal.Reason.TOO_MANY,
                "Too many people are signing in: the limit is %d a minute. Try again shortly.".formatted(perMinute),
                Math.max(1, seconds));
    }

    private void count(String result) {
        metrics.counter("sluice.password.sign.ins", "result", result).increment();
    }

    private static Address withoutTag(Address address) {
        return new Address(address.local().withoutTag(), address.domain());
    }

    /** The same for an unknown mailbox, so that an unauthenticated client cannot learn which exist. */
    private static Refusal wrong() {
        return new Refusal(Refusal.Reason.UNAUTHENTICATED, "The address or the password is wrong.");
    }
}
