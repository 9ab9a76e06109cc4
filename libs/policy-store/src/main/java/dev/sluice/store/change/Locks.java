package dev.sluice.store.change;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import java.util.Set;
import java.util.TreeSet;

/**
 * The database locks of a change, held until it commits. A change of policy has its lane to itself, and a change of the
 * directory its accounts, so that tenants do not wait for each other.
 */
final class Locks {
    // PostgreSQL keeps advisory locks with two numbers apart from those with one. The relay uses (0, 0).
    private static final String EVERYTHING = "(0, 1)";
    private static final String ANY_DIRECTORY_CHANGE = "(0, 2)";

    /** PostgreSQL's lock table is small, so a change of more accounts than this locks everything. */
    private static final int MOST_ACCOUNTS = 500;

    private Locks() {}

    static Uni<Void> lane(Transaction tx, Place place) {
        return tx.run(
                "select " + shared(EVERYTHING) + ", " + shared(named("$1")) + ", " + exclusive(named("$2")) + ", "
                        + Sql.PLAN_ONCE,
                directoryOf(requireNonNullElse(place.accountId(), 0L)),
                place.lane().toString());
    }

    /** For a service with no directory of its own. */
    static Uni<Void> lane(Transaction tx, Scope lane) {
        return tx.run("select " + shared(EVERYTHING) + ", " + exclusive(named("$1")), lane.toString());
    }

    /** For a lane whose account is not known, which must therefore wait for a change to any account. */
    static Uni<Void> laneOfAnyAccount(Transaction tx, Scope lane) {
        return tx.run(
                "select " + shared(EVERYTHING) + ", " + exclusive(ANY_DIRECTORY_CHANGE) + ", " + exclusive(named("$1")),
                lane.toString());
    }

    /** In one order, so that two changes cannot wait for each other. */
    static Uni<Void> accounts(Transaction tx, Set<Long> accounts) {
        if (accounts.size() > MOST_ACCOUNTS) {
            return tx.run("select " + exclusive(EVERYTHING));
        }
        Object names = Sql.texts(new TreeSet<>(accounts), Locks::directoryOf);
        return tx.run("select " + shared(EVERYTHING) + ", " + shared(ANY_DIRECTORY_CHANGE))
                .chain(() -> tx.run("select " + exclusive(named("name")) + " from unnest($1::text[]) name", names));
    }

    private static String directoryOf(long account) {
        return "directory of " + account;
    }

    private static String named(String name) {
        return "(hashtextextended(" + name + ", 0))";
    }

    private static String shared(String lock) {
        return "pg_advisory_xact_lock_shared" + lock + "::text";
    }

    private static String exclusive(String lock) {
        return "pg_advisory_xact_lock" + lock + "::text";
    }
}
