package dev.sluice.tolerance.access;

import dev.sluice.events.Typed;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stores sessions, and the links that become sessions. The database's clock says when each ends. */
@Singleton
class SessionTable {
    /** Longer than a key's id, so that one lookup is enough for either. */
    static final int ID_LENGTH = 24;

    private static final String COLUMNS = "id, scope, role, account_id, name, expires_at, coalesce(secret, '')";
    private static final String VALID = "expires_at > now() and (first_key is null or first_key = $2)";
    private static final String FROM_NOW = "date_trunc('milliseconds', now()) + %s::bigint * interval '1 second'";

    private static final String OPEN =
            "select %s, domain_id, mailbox_id from session where %s ".formatted(COLUMNS, VALID);

    private final Database database;

    /** A session, or a link that has not been used. */
    record Open(Grant.Key key, boolean link, Place place) {
        static Open of(SqlRow row) {
            Row found = Row.of(row);
            return new Open(
                    found.key(),
                    found.sealedSecret().isEmpty(),
                    new Place(found.key().accountId(), row.numberOrNull(7), null, row.numberOrNull(8)));
        }
    }

    record Row(Grant.Key key, String sealedSecret) {
        static Row of(SqlRow row) {
            Role role = Typed.choice("role", Role.values(), row.text(2));
            return new Row(
                    new Grant.Key(
                            row.text(0), Scope.parse(row.text(1)), role, row.numberOrNull(3), row.text(4), row.time(5)),
                    row.text(6));
        }
    }

    /**
     * A row to add. It has either a ticket or a secret.
     *
     * @param maker the stored key that made a link
     * @param firstKey or else the digest of the first provider key
     */
    record Draft(
            String id,
            String name,
            Role role,
            Place place,
            @Nullable String ticketDigest,
            @Nullable String sealedSecret,
            @Nullable String maker,
            @Nullable String firstKey,
            Duration lifetime) {}

    SessionTable(Database database) {
        this.database = database;
    }

    Uni<Optional<Row>> find(Transaction tx, String id, String firstKey) {
        return tx.first(
                "select %s from session where id = $1 and secret is not null and %s".formatted(COLUMNS, VALID),
                Row::of,
                id,
                firstKey);
    }

    Uni<Row> add(Transaction tx, Draft draft) {
        return tx.query(
                        """
                        insert into session (id, name, role, scope, account_id, domain_id, mailbox_id, ticket, secret, maker, first_key, expires_at)
                        values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, %s) returning %s
                        """.formatted(FROM_NOW.formatted("$12"), COLUMNS),
                        Row::of,
                        draft.id(),
                        draft.name(),
                        draft.role().spelling(),
                        draft.place().scope().toString(),
                        draft.place().accountId(),
                        draft.place().domainId(),
                        draft.place().mailboxId(),
                        draft.ticketDigest(),
                        draft.sealedSecret(),
                        draft.maker(),
                        draft.firstKey(),
                        draft.lifetime().toSeconds())
                .map(rows -> rows.get(0));
    }

    /** Turns a link into a session. Of several callers with one ticket, only one gets it. */
    Uni<Optional<Row>> redeem(
            Transaction tx, String ticketDigest, String firstKey, String id, String sealedSecret, Duration lifetime) {
        return tx.first(
                "update session set ticket = null, id = $3, secret = $4, expires_at = %s where ticket = $1 and %s returning %s"
                        .formatted(FROM_NOW.formatted("$5"), VALID, COLUMNS),
                Row::of,
                ticketDigest,
                firstKey,
                id,
                sealedSecret,
                lifetime.toSeconds());
    }

    /** Keeps this row and the newest others of its kind and scope, {@code most} in all. */
    Uni<Void> dropOlder(Transaction tx, Row row, int most) {
        return tx.run(
                """
                delete from session where id = any(array(
                    select id from session where scope = $1 and id <> $2 and (secret is null) = $3
                    order by expires_at desc offset $4))
                """,
                row.key().scope().toString(),
                row.key().id(),
                row.sealedSecret().isEmpty(),
                most - 1L);
    }

    /** The sessions and unused links at or below a scope, by id. */
    Uni<List<Open>> within(Transaction tx, Scope scope, String firstKey, String afterId, int limit) {
        return tx.query(
                OPEN
                        + "and id > $1 and $3 in ('provider', scope, 'account:' || account_id, 'domain:' || domain_id) order by id limit $4",
                Open::of,
                afterId,
                firstKey,
                scope.toString(),
                (long) limit);
    }

    Uni<Optional<Open>> byId(Transaction tx, String id, String firstKey) {
        return tx.first(OPEN + "and id = $1", Open::of, id, firstKey);
    }

    Uni<Void> end(Transaction tx, String id) {
        return tx.run("delete from session where id = $1", id);
    }

    Uni<Void> dropExpired() {
        return Sql.untilNone(
                () -> database.transaction(
                        tx -> tx.update(
                                "delete from session where id = any(array(select id from session where expires_at <= now() limit 1000))")));
    }
}
