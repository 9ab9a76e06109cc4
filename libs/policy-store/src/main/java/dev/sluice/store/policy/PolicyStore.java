package dev.sluice.store.policy;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.Version;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.DeletedScopes;
import dev.sluice.store.change.Edit;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Where a service's settings blocks and list entries change. Every edit made here is logged and published. */
@Singleton
public class PolicyStore {
    private final Changes changes;
    private final Access access;
    private final Limits limits;
    private final EntryQuota quota;
    private final SettingsTable settingsTable;
    private final DeletedScopes deletedScopes;
    private final EntryTable entryTable;

    PolicyStore(
            Changes changes,
            Access access,
            Limits limits,
            EntryQuota quota,
            SettingsTable settingsTable,
            DeletedScopes deletedScopes,
            EntryTable entryTable) {
        this.quota = quota;
        this.changes = changes;
        this.access = access;
        this.limits = limits;
        this.settingsTable = settingsTable;
        this.deletedScopes = deletedScopes;
        this.entryTable = entryTable;
    }

    /**
     * Runs {@code work} as one change at the granted place. For a mailbox that is not in the directory, a dry run comes
     * first, and the mailbox is added only if the write is valid and has something to store.
     */
    public <T> Uni<WriteResult<T>> write(Grant grant, Function<Change, Uni<T>> work) {
        if (!grant.isUnlisted()) {
            return changes.inLane(grant, work);
        }
        Uni<Grant> adding = access.check(Permission.on(Role.WRITE, grant.name()).whenAbsent(AccessRequest.Absent.ADD));
        return changes.inLane(grant, true, work)
                .chain(trial -> trial.change().isEmpty()
                        ? Uni.createFrom().item(trial)
                        : adding.chain(added -> changes.inLane(added, work)));
    }

    /** The same, or with {@code dryRun} only the trial, which has no change. */
    public <T> Uni<WriteResult<T>> write(Grant grant, boolean dryRun, Function<Change, Uni<T>> work) {
        return dryRun
                ? changes.inLane(grant, true, work).map(trial -> WriteResult.nothing(trial.result()))
                : write(grant, work);
    }

    /** Replaces or drops the block of the change's own scope. */
    public Uni<Void> replace(Change change, @Nullable SettingsBlock before, @Nullable SettingsBlock after) {
        return apply(change, List.of(new Edit(change.place().lane(), before, after)));
    }

    /** Stores edits whose {@code before} is what is stored now. Those that change nothing are left out. */
    public Uni<Void> apply(Change change, List<Edit> edits) {
        return apply(change, edits, true);
    }

    /** Adds facts that only move within their account, and so pass every limit. What is there already stays. */
    Uni<Void> addMissing(Change change, Scope lane, List<Fact> facts) {
        return current(change.tx(), facts)
                .chain(held -> apply(
                        change,
                        facts.stream()
                                .filter(fact -> !held.containsKey(fact.key()))
                                .map(fact -> new Edit(lane, null, fact))
                                .toList(),
                        false));
    }

    private Uni<Void> apply(Change change, List<Edit> edits, boolean limited) {
        List<Edit> real = edits.stream().filter(Edit::changesAnything).toList();
        real.forEach(change::requireRightTo);
        List<Edit> entries = real.stream()
                .filter(edit -> edit.subject() instanceof ListEntry)
                .toList();
        List<Edit> blocks = real.stream()
                .filter(edit -> edit.subject() instanceof SettingsBlock)
                .toList();
        Supplier<Uni<Void>> store = () -> Sql.sideBySide(
                entryTable.store(change.tx(), entries).chain(() -> settingsTable.store(change.tx(), blocks)),
                change.record(real));
        return resize(change.tx(), entries, limited)
                .chain(() -> limited ? quota.within(change, entries, store) : store.get());
    }

    /** What is stored now under the keys of {@code facts}, by key. */
    public Uni<Map<String, Fact>> current(Transaction tx, List<Fact> facts) {
        List<Scope> blocks = facts.stream()
                .filter(SettingsBlock.class::isInstance)
                .map(Fact::scope)
                .toList();
        List<EntryTable.Identity> entries = facts.stream()
                .filter(ListEntry.class::isInstance)
                .map(fact -> EntryTable.Identity.of((ListEntry) fact))
                .toList();
        Map<String, Fact> found = new HashMap<>();
        Consumer<Collection<? extends Fact>> collect = some -> some.forEach(fact -> found.put(fact.key(), fact));
        return Sql.inChunks(blocks, chunk -> settingsTable.allAt(tx, chunk).invoke(collect))
                .chain(() -> entryTable.find(tx, entries).map(Map::values).invoke(collect))
                .replaceWith(found);
    }

    /** Drops all policy of directory items that were deleted, given with the lane and version of each delete. */
    public Uni<Void> purge(Change change, Map<Scope, Scope> lanes, Function<Scope, Version> versions) {
        return Sql.inChunks(
                List.copyOf(lanes.keySet()),
                chunk -> deletedScopes
                        .mark(change.tx(), chunk.stream().collect(Collectors.toMap(scope -> scope, versions)))
                        .chain(gone -> gone.isEmpty()
                                ? Uni.createFrom().voidItem()
                                : drop(change, gone, scope -> requireNonNull(lanes.get(scope)))));
    }

    Uni<Void> drop(Change change, List<Scope> gone, UnaryOperator<Scope> lane) {
        Object scopes = Sql.texts(gone, scope -> scope);
        Function<Collection<? extends Fact>, Uni<?>> delete = facts -> apply(
                change,
                facts.stream()
                        .map(fact -> new Edit(lane.apply(fact.scope()), fact, null))
                        .toList());
        return settingsTable
                .allAt(change.tx(), gone)
                .chain(delete::apply)
                .chain(() -> change.tx()
                        .query(
                                "select scope from list_size where scope = any($1)",
                                row -> Scope.parse(row.text(0)),
                                scopes))
                .chain(listed -> Sql.each(listed, scope -> entryTable.eachPage(change.tx(), scope, delete)))
                .chain(() -> change.tx().run("delete from list_size where scope = any($1)", scopes))
                .chain(() -> change.tx().run("delete from lane_usage where lane = any($1) and entries = 0", scopes));
    }

    private Uni<Void> resize(Transaction tx, List<Edit> entries, boolean limited) {
        Map<Scope, List<Edit>> byScope = entries.stream()
                .collect(Collectors.groupingBy(edit -> edit.subject().scope()));
        return Sql.each(byScope.values(), edits -> {
            long more = edits.stream()
                    .mapToLong(edit -> (edit.after() == null ? 0 : 1) - (edit.before() == null ? 0 : 1))
                    .sum();
            return entryTable
                    .count(tx, edits.get(0).subject().scope(), edits.get(0).lane(), more)
                    .invoke(count -> {
                        if (limited && more > 0 && count > limits.entriesPerScope()) {
                            throw new InvalidValue(
                                    "The limit is %d entries in one scope, and this would make %d. Remove some first."
                                            .formatted(limits.entriesPerScope(), count));
                        }
                    });
        });
    }
}
