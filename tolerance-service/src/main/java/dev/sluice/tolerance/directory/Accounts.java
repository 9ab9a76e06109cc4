package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Account;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.DeletedScopes;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;

/** Adds and edits accounts. */
public final class Accounts {
    /** The largest id that JSON readers in every language hold exactly. */
    public static final long HIGHEST_ID = (1L << 53) - 1;

    /** What a request says about an account. */
    public record Details(Optional<Long> id, Optional<String> name, Optional<String> status) {}

    private Accounts() {}

    public static Uni<AccountEntity> add(Change change, Grant.Key key, Details details) {
        key.require(Role.ADMIN, Place.PROVIDER);
        String name = details.name().orElseThrow(() -> new InvalidValue("name is required"));
        return refuseTakenName(name, 0)
                .chain(() -> details.id().map(Accounts::refuseUsedId).orElseGet(Accounts::newId))
                .chain(id -> {
                    change.locate(Place.account(id));
                    return DirectoryTables.addAccounts(change, List.of(new Account(id, name)))
                            .chain(() -> Located.account(id));
                })
                .map(Located::row)
                .invoke(row -> details.status().ifPresent(status -> row.status = status));
    }

    public static Uni<AccountEntity> edit(Change change, AccountEntity row, Details details) {
        if (details.id().isPresent() && details.id().get() != row.id) {
            throw new InvalidValue("id cannot be changed");
        }
        Account before = row.fact();
        String name = details.name().orElse(row.name);
        return (name.equals(row.name) ? Uni.createFrom().voidItem() : refuseTakenName(name, row.id))
                .chain(() -> {
                    row.name = name;
                    row.status = details.status().orElse(row.status);
                    return DirectoryTables.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    private static Uni<Void> refuseTakenName(String name, long ownId) {
        // An import names accounts without this check, so no index can hold it.
        return Sql.run("select pg_advisory_xact_lock(hashtextextended('account named ' || lower($1), 0))::text", name)
                .chain(() -> DirectoryTables.accounts("lower(name) = lower($1) and id <> $2", name, ownId))
                .invoke(others -> {
                    if (!others.isEmpty()) {
                        throw new InvalidValue("name \"%s\" is already in use".formatted(name));
                    }
                })
                .replaceWithVoid();
    }

    private static Uni<Long> refuseUsedId(long id) {
        return wasUsed(id)
                .invoke(used -> {
                    if (used) {
                        throw new InvalidValue("id %d is or was in use, and ids are never reused".formatted(id));
                    }
                })
                .replaceWith(id);
    }

    /** Skips the ids that clients chose themselves. */
    private static Uni<Long> newId() {
        return Multi.createBy()
                .repeating()
                .uni(() -> Sql.query("select nextval('account_id')", row -> row.number(0))
                        .map(ids -> ids.get(0))
                        .chain(id -> wasUsed(id).map(used -> used ? 0L : id)))
                .whilst(id -> id == 0)
                .collect()
                .last();
    }

    private static Uni<Boolean> wasUsed(long id) {
        return DirectoryTables.accounts("id = $1", id)
                .chain(live -> DeletedScopes.among(List.of(Scope.account(id)))
                        .map(deleted -> !live.isEmpty() || !deleted.isEmpty()));
    }
}
