package dev.sluice.kit.password;

import dev.sluice.events.address.Address;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Limits the wrong guesses at one mailbox's password, over all callers and replicas. Each service counts in its own table. */
@Singleton
public class PasswordAttempts {
    private final int most;
    private final Duration window;
    private final Database database;

    PasswordAttempts(
            @ConfigProperty(name = "sluice.verify.failures", defaultValue = "10") int most,
            @ConfigProperty(name = "sluice.verify.window", defaultValue = "10m") Duration window,
            Database database) {
        this.most = most;
        this.window = window;
        this.database = database;
    }

    /** An attempt counts from before it starts, so that guesses sent at once cannot pass the limit together. */
    public Uni<Boolean> limited(Address mailbox, Supplier<Uni<Boolean>> check) {
        return database.transaction(tx -> begin(tx, mailbox.toString()))
                .chain(id -> check.get()
                        .onItemOrFailure()
                        .call((right, failure) -> Boolean.FALSE.equals(right)
                                ? Uni.createFrom().voidItem()
                                : database.transaction(
                                        tx -> tx.run("delete from password_attempt where id = $1", id))));
    }

    private Uni<Long> begin(Transaction tx, String mailbox) {
        Instant start = Instant.now().minus(window);
        return tx.run("select pg_advisory_xact_lock(1, hashtext($1))::text", mailbox)
                .chain(() -> tx.query(
                        "select made_at from password_attempt where mailbox = $1 and made_at >= $2 order by made_at",
                        row -> row.time(0),
                        mailbox,
                        start.atOffset(ZoneOffset.UTC)))
                .invoke(recent -> {
                    if (recent.size() >= most) {
                        throw new Refusal(
                                Refusal.Reason.TOO_MANY,
                                "The limit is %d failed checks of one mailbox's password in %d minutes. Try again later."
                                        .formatted(most, window.toMinutes()),
                                Duration.between(start, recent.get(0)).toSeconds() + 1);
                    }
                })
                .chain(() -> tx.query(
                        "insert into password_attempt (mailbox) values ($1) returning id",
                        row -> row.number(0),
                        mailbox))
                .map(ids -> ids.get(0));
    }

    /** The service that has the table schedules this. */
    public Uni<Void> dropOld() {
        return database.transaction(tx -> tx.run(
                "delete from password_attempt where made_at < $1",
                Instant.now().minus(window).atOffset(ZoneOffset.UTC)));
    }
}
