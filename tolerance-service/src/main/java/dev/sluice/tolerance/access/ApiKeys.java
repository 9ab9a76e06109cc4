package dev.sluice.tolerance.access;

import dev.sluice.events.Typed;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Creates API keys and verifies credentials against them. The first provider key lives in a setting, and never in the database. */
@Startup
@Singleton
class ApiKeys {
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9]{1,64}");
    private static final Pattern FIRST_KEY = Pattern.compile("([A-Za-z0-9]{1,64})\\.([A-Za-z0-9]{24,256})");

    private final SecretCipher cipher;
    private final Optional<Duration> window;
    private final String firstId;
    private final String firstSecret;
    private final SessionTable sessionTable;

    record StoredKey(Grant.Key key, Place place, String sealedSecret) {
        static StoredKey of(SqlRow row) {
            Place place = new Place(row.numberOrNull(3), row.numberOrNull(4), null, row.numberOrNull(5));
            Role role = Typed.choice("role", Role.values(), row.text(2));
            return new StoredKey(
                    new Grant.Key(row.text(0), place.scope(), role, place.accountId(), row.text(1), null),
                    place,
                    row.text(6));
        }
    }

    ApiKeys(
            SecretCipher cipher,
            @ConfigProperty(name = "sluice.admin-key") String firstKey,
            @ConfigProperty(name = "sluice.signature-window") Optional<Duration> window,
            SessionTable sessionTable) {
        Matcher parts = FIRST_KEY.matcher(firstKey.strip());
        if (!parts.matches()) {
            throw new IllegalStateException(
                    "SLUICE_ADMIN_KEY must be ID.SECRET in letters and digits, with a secret of 24 characters or more");
        }
        this.cipher = cipher;
        this.window = window;
        this.firstId = parts.group(1);
        this.firstSecret = parts.group(2);
        this.sessionTable = sessionTable;
    }

    boolean isFirst(String id) {
        return id.equals(firstId);
    }

    /** Changes with the setting, which ends the sessions that the old key's links gave. */
    String firstKeyDigest() {
        return Secrets.digest(firstId + "." + firstSecret);
    }

    /** For a key, or for a session's key. */
    Uni<Grant.Key> verify(Transaction tx, Credentials credentials) {
        String id = credentials.keyId();
        if (isFirst(id)) {
            return Uni.createFrom()
                    .item(() -> proven(
                            credentials,
                            firstSecret,
                            new Grant.Key(id, Scope.PROVIDER, Role.ADMIN, null, "First provider key", null)));
        }
        if (id.length() == SessionTable.ID_LENGTH && ID.matcher(id).matches()) {
            return sessionTable
                    .find(tx, id, firstKeyDigest())
                    .map(found -> found.map(row -> proven(credentials, cipher.open(id, row.sealedSecret()), row.key()))
                            .orElseThrow(Credentials::missing));
        }
        return find(tx, id)
                .map(found -> found.map(row -> proven(credentials, cipher.open(id, row.sealedSecret()), row.key()))
                        .orElseThrow(Credentials::missing));
    }

    /** In SQL, since every request pays for it. */
    Uni<Optional<StoredKey>> find(Transaction tx, String id) {
        return ID.matcher(id).matches()
                ? tx.first(
                        "select id, name, role, account_id, domain_id, mailbox_id, secret from api_key where id = $1",
                        StoredKey::of,
                        id)
                : Uni.createFrom().item(Optional.empty());
    }

    Uni<CreatedKey> make(Transaction tx, String name, Role role, Grant at) {
        String secret = Secrets.random(32);
        ApiKeyEntity row = new ApiKeyEntity();
        row.id = Secrets.random(16);
        row.name = name;
        row.role = role.spelling();
        row.scopeName = at.name().toString();
        row.accountId = at.place().accountId();
        row.domainId = at.place().domainId();
        row.mailboxId = at.place().mailboxId();
        row.secret = cipher.seal(row.id, secret);
        row.createdAt = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        return tx.session()
                .persist(row)
                .call(tx.session()::flush)
                .replaceWith(new CreatedKey(row.id, row.id + "." + secret, name, row.scopeName, role));
    }

    private Grant.Key proven(Credentials credentials, String secret, Grant.Key key) {
        if (!SecretVerifier.holds(credentials, secret, window, Instant.now())) {
            throw Credentials.missing();
        }
        return key;
    }
}
