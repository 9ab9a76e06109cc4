package dev.sluice.tolerance.directory;

import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.DatabaseOutage;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Changes;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs a change of the directory under the locks of its accounts. Which accounts those are is looked up before the locks
 * are taken, so the work must call {@link #requireLocked} on what it finds under them.
 */
@Singleton
public class DirectoryChanges {
    private static final String UNIQUE_VIOLATION = "23505";

    private final Changes changes;
    private final Database database;

    DirectoryChanges(Changes changes, Database database) {
        this.changes = changes;
        this.database = database;
    }

    /** None for the provider. */
    public static Set<Long> accountOf(Place place) {
        return place.accountId() == null ? Set.of() : Set.of(place.accountId());
    }

    public static void requireLocked(Set<Long> locked, Set<Long> found) {
        if (!locked.containsAll(found)) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "A domain has just been added or moved. Try again.");
        }
    }

    /**
     * Changes something at or below a row that the key must reach as an admin.
     *
     * @param other a second account that the change touches. Only a provider key can make such a change
     */
    public <P, T> Uni<WriteResult<T>> at(
            Grant.Key key,
            Function<Transaction, Uni<Located<P>>> subject,
            Supplier<Optional<Long>> other,
            BiFunction<Change, P, Uni<T>> work) {
        return database.read(subject).chain(first -> {
            key.require(Role.ADMIN, first.place());
            Set<Long> accounts = new HashSet<>(accountOf(first.place()));
            other.get().filter(id -> key.accountId() == null).ifPresent(accounts::add);
            return run(
                    accounts,
                    key,
                    Place.PROVIDER,
                    change -> subject.apply(change.tx()).chain(found -> {
                        P row = found.checkedFor(key, Role.ADMIN);
                        requireLocked(accounts, accountOf(found.place()));
                        change.locate(found.place());
                        return work.apply(change, row);
                    }));
        });
    }

    public <T> Uni<WriteResult<T>> run(Set<Long> accounts, Grant.Key key, Place place, Function<Change, Uni<T>> work) {
        return run(accounts, key, place, false, work);
    }

    public <T> Uni<WriteResult<T>> run(
            Set<Long> accounts, Grant.Key key, Place place, boolean dryRun, Function<Change, Uni<T>> work) {
        // Domain names and account ids are unique over all accounts, which only the database can hold.
        return changes.inAccounts(accounts, key, place, dryRun, work)
                .onFailure(failure -> DatabaseOutage.stateOf(failure)
                        .filter(UNIQUE_VIOLATION::equals)
                        .isPresent())
                .transform(taken -> new NameInUse("name or id is already in use: another request has just added it"));
    }
}
