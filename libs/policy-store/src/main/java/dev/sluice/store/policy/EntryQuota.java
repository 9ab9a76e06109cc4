package dev.sluice.store.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.input.Fact;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Denied;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The limits on one account's entries, over all its scopes. What is stored above a limit stays, and can be removed.
 *
 * <p>Room is kept for the others in the account: one mailbox may hold half of its bytes, and the last fifth of each limit
 * is closed to the keys and sessions of mailboxes.
 */
@Singleton
public class EntryQuota {
    private static final String CLAIM = """
            with claimed as (update lane_usage set account_id = $2 where lane = $1 and account_id is distinct from $2)
            select pg_advisory_xact_lock(hashtextextended('quota of ' || $2::bigint, 0))::text
            """;
    private static final String USED = """
            select coalesce(sum(entries), 0)::bigint, coalesce(sum(bytes), 0)::bigint,
                   coalesce((select bytes from list_size where scope = $2), 0)
            from lane_usage where account_id = $1
            """;
    private static final String LARGEST = """
            select scope, list_size.%1$s from lane_usage join list_size using (lane)
            where account_id = $1 order by 2 desc limit 1
            """;

    private final Access access;
    private final Limits limits;
    private final Counter refusals;

    private enum Unit {
        ENTRIES("entries", "entries"),
        BYTES("bytes", "bytes of patterns");

        final String column;
        final String words;

        Unit(String column, String words) {
            this.column = column;
            this.words = words;
        }
    }

    private record Amount(long entries, long bytes) {
        static final Amount NONE = new Amount(0, 0);

        static Amount addedBy(List<Edit> edits) {
            return new Amount(
                    edits.stream()
                            .mapToLong(edit -> Long.signum(bytes(edit.after())) - Long.signum(bytes(edit.before())))
                            .sum(),
                    edits.stream()
                            .mapToLong(edit -> bytes(edit.after()) - bytes(edit.before()))
                            .sum());
        }

        private static long bytes(@Nullable Fact fact) {
            return fact instanceof ListEntry entry ? entry.pattern().canonical().getBytes(UTF_8).length : 0;
        }
    }

    EntryQuota(Access access, Limits limits, MeterRegistry registry) {
        this.access = access;
        this.limits = limits;
        this.refusals = registry.counter("sluice.quota.refusals", "quota", "entries");
    }

    /** Runs {@code store}, which stores a change's edits of entries, and fails if they pass a limit. */
    Uni<Void> within(Change change, List<Edit> edits, Supplier<Uni<Void>> store) {
        Place place = change.place();
        Long account = place.accountId();
        Amount added = Amount.addedBy(edits);
        if (account == null || (added.entries() <= 0 && added.bytes() <= 0)) {
            return store.get();
        }
        // The check that counts comes last, so that the account's lock is held only briefly. An import gets an early
        // one too, to be refused before its work.
        return (edits.size() > Sql.CHUNK
                        ? check(change, account, added, added)
                        : Uni.createFrom().voidItem())
                .chain(store::get)
                .chain(() -> change.tx().run(CLAIM, place.lane().toString(), account))
                .chain(() -> check(change, account, added, Amount.NONE));
    }

    /** Counts the lists of these domains against the accounts that they are now in. */
    public Uni<Void> follow(Transaction tx, List<Domain> domains) {
        return Sql.inChunks(
                domains, chunk -> tx.run("""
                update lane_usage set account_id = seen.account_id
                from unnest($1::text[], $2::bigint[]) as seen (lane, account_id)
                where lane_usage.lane = seen.lane and lane_usage.account_id is distinct from seen.account_id
                """, Sql.texts(chunk, Domain::scope), Sql.numbers(chunk, Domain::accountId)));
    }

    private Uni<Void> check(Change change, long account, Amount added, Amount notYetStored) {
        Scope scope = change.place().scope();
        long mostBytes = limits.patternsPerAccount().asLongValue();
        return change.tx().query(USED, row -> row, account, scope.toString()).chain(rows -> {
            long entries = rows.get(0).number(0) + notYetStored.entries();
            long bytes = rows.get(0).number(1) + notYetStored.bytes();
            long ownBytes = rows.get(0).number(2) + notYetStored.bytes();
            if (added.bytes() > 0 && scope.level() == Level.MAILBOX && ownBytes > mostBytes / 2) {
                throw refusal("The limit is %d bytes of patterns in one mailbox, and this would make %d."
                        .formatted(mostBytes / 2, ownBytes));
            }
            return check(change, account, Unit.ENTRIES, added.entries(), entries, limits.entriesPerAccount())
                    .chain(() -> check(change, account, Unit.BYTES, added.bytes(), bytes, mostBytes));
        });
    }

    private Uni<Void> check(Change change, long account, Unit unit, long added, long total, long limit) {
        long reserved = change.isByMailboxOwner() ? limit / 5 : 0;
        if (added <= 0 || total <= limit - reserved) {
            return Uni.createFrom().voidItem();
        }
        String excess =
                "The limit is %d %s in one account, and this would make %d.".formatted(limit, unit.words, total);
        if (change.isByMailboxOwner()) {
            throw refusal(excess + " The last %d are kept for the account's admins.".formatted(reserved));
        }
        return largest(change.tx(), account, unit)
                .chain(largest -> Uni.createFrom().failure(refusal(excess + largest)));
    }

    /** A sentence on the scope that holds the most, which names it only to a caller who may read it. */
    private Uni<String> largest(Transaction tx, long account, Unit unit) {
        return tx.first(LARGEST.formatted(unit.column), row -> row, account)
                .chain(found -> found.filter(row -> row.number(1) > 0)
                        .map(row -> access.check(Permission.on(Role.READ, Scope.parse(row.text(0))))
                                .map(grant -> " The most are in %s.".formatted(grant.name()))
                                .onFailure(Denied.class)
                                .recoverWithItem(" The most are in a scope that this key cannot read.")
                                .onFailure(Refusal.class)
                                .recoverWithItem(""))
                        .orElseGet(() -> Uni.createFrom().item("")));
    }

    private InvalidValue refusal(String cause) {
        refusals.increment();
        return new InvalidValue(cause + " Remove some entries first.");
    }
}
