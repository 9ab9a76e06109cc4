package dev.sluice.tolerance.directory;

import static java.nio.charset.StandardCharsets.UTF_8;

import at.favre.lib.crypto.bcrypt.BCrypt;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategies;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategy;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Mailbox passwords, as bcrypt hashes that are computed off the event loop. */
@Singleton
public class Passwords {
    private static final int COST = 10;
    private static final BCrypt.Version VERSION = BCrypt.Version.VERSION_2B;
    // bcrypt reads 72 bytes. A longer password is hashed first, so that all of it counts.
    private static final LongPasswordStrategy LONG = LongPasswordStrategies.hashSha512(VERSION);

    private final Database database;

    Passwords(Database database) {
        this.database = database;
    }

    public static Uni<String> hash(String password) {
        return Workers.run(() -> new String(BCrypt.with(VERSION, LONG).hash(COST, password.getBytes(UTF_8)), UTF_8));
    }

    /** False too for a mailbox that does not exist or has no password. */
    public Uni<Boolean> verify(long mailboxId, String password) {
        return database.read(tx -> hashOf(tx, mailboxId)).chain(hash -> matches(hash, password));
    }

    public Uni<Optional<String>> hashOf(Transaction tx, long mailboxId) {
        return tx.first(
                "select password_hash from mailbox where id = $1 and password_hash is not null",
                row -> row.text(0),
                mailboxId);
    }

    /** With no hash it takes as long, so that the time does not tell which mailboxes exist. */
    public static Uni<Boolean> matches(Optional<String> hash, String password) {
        if (hash.isEmpty() || password.isEmpty()) {
            return hash("none").replaceWith(false);
        }
        return Workers.run(() -> BCrypt.verifyer(VERSION, LONG)
                .verify(password.getBytes(UTF_8), hash.get().getBytes(UTF_8))
                .verified);
    }
}
