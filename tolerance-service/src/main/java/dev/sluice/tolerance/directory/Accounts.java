package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Account;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.DeletedScopes;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Adds and edits accounts. */
@Singleton
public class Accounts {
    /** The largest id that JSON readers in every language hold exactly. */
    public static final long HIGHEST_ID = (1L << 53) - 1;

    private final DeletedScopes deletedScopes;
    private final DirectoryTables tables;

    /** What a request says about an account. */
    public record Details(Optional<Long> id, Optional<String> name, Optional<String> status) {}

    Accounts(DeletedScopes deletedScopes, DirectoryTables tables) {
        this.deletedScopes = deletedScopes;
        this.tables = tables;
    }

    public Uni<AccountEntity> add(Change change, Grant.Key key, Details details) {
        key.require(Role.ADMIN, Place.PROVIDER);
        String name = details.name().orElseThrow(() -> new InvalidValue("name is required"));
        return refuseTakenName(change.tx(), name, 0)
                .chain(() ->
                        details.id().map(id -> refuseUsedId(change.tx(), id)).orElseGet(() -> newId(change.tx())))
                .chain(id -> {
                    change.locate(Place.account(id));
                    return tables.addAccounts(change, List.of(new Account(id, name)))
                            .chain(() -> Located.account(change.tx(), id));
                })
                .map(Located::row)
                .invoke(row -> details.status().ifPresent(status -> row.status = status));
    }

    public Uni<AccountEntity> edit(Change change, AccountEntity row, Details details) {
        if (details.id().isPresent() && details.id().get() != row.id) {
            throw new InvalidValue("id cannot be changed");
        }
        Account before = row.fact();
        String name = details.name().orElse(row.name);
        return (name.equals(row.name) ? Uni.createFrom().voidItem() : refuseTakenName(change.tx(), name, row.id))
                .chain(() -> {
                    row.name = name;
                    row.status = details.status().orElse(row.status);
                    return tables.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    private Uni<Void> refuseTakenName(Transaction tx, String name, long ownId) {
        // An import names accounts without this check, so no index can hold it.
        return tx.run("select pg_advisory_xact_lock(hashtextextended('account named ' || lower($1), 0))::text", name)
                .chain(() -> tables.accounts(tx, "lower(name) = lower($1) and id <> $2", name, ownId))
                .invoke(others -> {
                    if (!others.isEmpty()) {
                        throw new NameInUse("name \"%s\" is already in use".formatted(name));
                    }
                })
                .replaceWithVoid();
    }

    private Uni<Long> refuseUsedId(Transaction tx, long id) {
        return wasUsed(tx, id)
                .invoke(used -> {
                    if (used) {
                        throw new NameInUse("id %d is or was in use, and ids are never reused".formatted(id));
                    }
                })
                .replaceWith(id);
    }

    /** Skips the ids that clients chose themselves. */
    private Uni<Long> newId(Transaction tx) {
        return Multi.createBy()
                .repeating()
                .uni(() -> tx.query("select nextval('account_id')", row -> row.number(0))
                        .map(ids -> ids.get(0))
                        .chain(id -> wasUsed(tx, id).map(used -> used ? 0L : id)))
                .whilst(id -> id == 0)
                .collect()
                .last();
    }

    private Uni<Boolean> wasUsed(Transaction tx, long id) {
        return tables.accounts(tx, "id = $1", id)
                .chain(live -> deletedScopes
                        .among(tx, List.of(Scope.account(id)))
                        .map(deleted -> !live.isEmpty() || !deleted.isEmpty()));
    }
}
