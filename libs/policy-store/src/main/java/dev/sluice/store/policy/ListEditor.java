package dev.sluice.store.policy;

import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Sql;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Adds to and removes from the lists of a change's scope. */
@Singleton
public class ListEditor {
    private final PolicyStore store;
    private final EntryTable entryTable;

    /** Which fields of an existing entry its draft replaces. The entry keeps its position and first spelling. */
    public record Overwrite(boolean note, boolean expiry, boolean enforcement, boolean verification) {
        public static final Overwrite NOTHING = new Overwrite(false, false, false, false);

        public Overwrite(boolean note, boolean expiry, boolean enforcement) {
            this(note, expiry, enforcement, false);
        }
    }

    /** How many entries an edit added, updated and removed, and the entries that the additions are now stored as. */
    public record Result(int added, int updated, int removed, List<ListEntry> entries, List<Edit> edits) {}

    private record Plan(List<Edit> edits, Result result) {}

    /** An edit's entries, each once. */
    private record Wanted(
            Set<EntryTable.Identity> removing,
            Map<EntryTable.Identity, EntryDraft> adding,
            List<EntryTable.Identity> touched) {
        static Wanted of(Scope scope, List<EntryDraft> removals, List<EntryDraft> additions) {
            Set<EntryTable.Identity> removing = removals.stream()
                    .map(draft -> draft.in(scope))
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            Map<EntryTable.Identity, EntryDraft> adding = new LinkedHashMap<>();
            additions.forEach(draft -> adding.putIfAbsent(draft.in(scope), draft));
            Stream<EntryTable.Identity> onlyAdded =
                    adding.keySet().stream().filter(identity -> !removing.contains(identity));
            return new Wanted(
                    removing,
                    adding,
                    Stream.concat(removing.stream(), onlyAdded).toList());
        }

        int countFresh(Map<EntryTable.Identity, ListEntry> stored) {
            return (int) adding.keySet().stream()
                    .filter(identity -> removing.contains(identity) || !stored.containsKey(identity))
                    .count();
        }

        Plan plan(Place place, Map<EntryTable.Identity, ListEntry> stored, Iterator<Long> ids, Overwrite overwrite) {
            Scope scope = place.scope();
            Scope lane = place.lane();
            Map<EntryTable.Identity, ListEntry> after = new LinkedHashMap<>();
            adding.forEach((identity, draft) -> {
                ListEntry kept = removing.contains(identity) ? null : stored.get(identity);
                after.put(identity, kept == null ? draft.entry(ids.next(), scope) : merged(kept, draft, overwrite));
            });
            List<Edit> edits = touched.stream()
                    .map(identity -> new Edit(lane, stored.get(identity), after.get(identity)))
                    .filter(Edit::changesAnything)
                    .toList();
            return new Plan(edits, result(edits, after.values()));
        }
    }

    ListEditor(PolicyStore store, EntryTable entryTable) {
        this.store = store;
        this.entryTable = entryTable;
    }

    /** Removes, then adds. Removing an absent entry does nothing. Of several drafts of one entry, the first is used. */
    public Uni<Result> edit(Change change, List<EntryDraft> removals, List<EntryDraft> additions, Overwrite overwrite) {
        Place place = change.place();
        boolean large = removals.size() + additions.size() > Sql.CHUNK;
        return compute(large, () -> Wanted.of(place.scope(), removals, additions))
                .chain(wanted -> entryTable
                        .find(change.tx(), wanted.touched())
                        .chain(stored -> compute(large, () -> wanted.countFresh(stored))
                                .chain(count -> entryTable.newIds(change.tx(), count))
                                .chain(ids ->
                                        compute(large, () -> wanted.plan(place, stored, ids.iterator(), overwrite)))))
                .chain(plan -> store.apply(change, plan.edits()).replaceWith(plan.result()));
    }

    /** For an import such a step would hold up the event loop, and with it other tenants' requests. */
    private static <T> Uni<T> compute(boolean large, Supplier<T> step) {
        return large ? Workers.run(step::get) : Uni.createFrom().item(step);
    }

    public Uni<Result> add(Change change, List<EntryDraft> additions) {
        return edit(change, List.of(), additions, Overwrite.NOTHING);
    }

    public Uni<Result> remove(Change change, List<EntryDraft> removals) {
        return edit(change, removals, List.of(), Overwrite.NOTHING);
    }

    private static ListEntry merged(ListEntry kept, EntryDraft draft, Overwrite overwrite) {
        Instant now = Instant.now();
        ListEntry asNew = draft.entry(kept.id(), kept.scope());
        // Whoever adds an expired entry again cannot see it in every API, so nothing of it may come back.
        if (kept.hasExpired(now) && !asNew.hasExpired(now)) {
            return asNew;
        }
        return new ListEntry(
                kept.id(),
                kept.scope(),
                kept.kind(),
                kept.pattern(),
                kept.spelling(),
                overwrite.note() ? draft.note() : kept.note(),
                overwrite.expiry() ? draft.expiresAt() : kept.expiresAt(),
                overwrite.enforcement() ? draft.enforced() : kept.enforced(),
                overwrite.verification() ? draft.verified() : kept.verified());
    }

    private static Result result(List<Edit> edits, Collection<ListEntry> entries) {
        int added = (int) edits.stream().filter(edit -> edit.before() == null).count();
        int removed = (int) edits.stream().filter(edit -> edit.after() == null).count();
        return new Result(added, edits.size() - added - removed, removed, List.copyOf(entries), edits);
    }
}
