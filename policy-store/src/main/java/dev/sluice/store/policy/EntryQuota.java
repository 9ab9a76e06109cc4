package dev.sluice.store.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.input.Fact;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.Limits;
import dev.sluice.kit.db.Sql;
import dev.sluice.store.change.Edit;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.properties.IfBuildProperty;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The limits on one account's entries, over all its scopes. What is stored above a limit stays, and can be removed. */
@Singleton
@IfBuildProperty(name = "sluice.owns-policy", stringValue = "true")
public class EntryQuota {
    private static final String CLAIM = """
            with claimed as (update lane_usage set account_id = $2 where lane = $1 and account_id is distinct from $2)
            select pg_advisory_xact_lock(hashtextextended('quota of ' || $2::bigint, 0))::text
            """;
    private static final String USED = """
            select coalesce(sum(entries), 0)::bigint, coalesce(sum(bytes), 0)::bigint
            from lane_usage where account_id = $1
            """;

    private final Limits limits;
    private final Counter refusals;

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

    EntryQuota(Limits limits, MeterRegistry registry) {
        this.limits = limits;
        this.refusals = registry.counter("sluice.quota.refusals", "quota", "entries");
    }

    /** Runs {@code store}, which stores these edits of entries at {@code place}, and fails if they pass a limit. */
    Uni<Void> within(Place place, List<Edit> edits, Supplier<Uni<Void>> store) {
        Long account = place.accountId();
        Amount added = Amount.addedBy(edits);
        if (account == null || (added.entries() <= 0 && added.bytes() <= 0)) {
            return store.get();
        }
        // The check that counts comes last, so that the account's lock is held only briefly. An import gets an early
        // one too, to be refused before its work.
        return (edits.size() > Sql.CHUNK
                        ? check(account, added, added)
                        : Uni.createFrom().voidItem())
                .chain(store::get)
                .chain(() -> Sql.run(CLAIM, place.lane().toString(), account))
                .chain(() -> check(account, added, Amount.NONE));
    }

    /** Counts the lists of these domains against the accounts that they are now in. */
    public static Uni<Void> follow(List<Domain> domains) {
        return Sql.inChunks(
                domains, chunk -> Sql.run("""
                update lane_usage set account_id = seen.account_id
                from unnest($1::text[], $2::bigint[]) as seen (lane, account_id)
                where lane_usage.lane = seen.lane and lane_usage.account_id is distinct from seen.account_id
                """, Sql.texts(chunk, Domain::scope), Sql.numbers(chunk, Domain::accountId)));
    }

    private Uni<Void> check(long account, Amount added, Amount notYetStored) {
        return Sql.query(USED, row -> new Amount(row.number(0), row.number(1)), account)
                .invoke(used -> {
                    long entries = used.get(0).entries() + notYetStored.entries();
                    long bytes = used.get(0).bytes() + notYetStored.bytes();
                    if (added.entries() > 0 && entries > limits.entriesPerAccount()) {
                        throw refusal("entries", limits.entriesPerAccount(), entries);
                    }
                    if (added.bytes() > 0 && bytes > limits.patternsPerAccount().asLongValue()) {
                        throw refusal(
                                "bytes of patterns", limits.patternsPerAccount().asLongValue(), bytes);
                    }
                })
                .replaceWithVoid();
    }

    private InvalidValue refusal(String unit, long limit, long wanted) {
        refusals.increment();
        return new InvalidValue("The limit is %d %s in one account, and this would make %d. Remove some entries first."
                .formatted(limit, unit, wanted));
    }
}
