package dev.sluice.projection.view;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.Version;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.db.Sql;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Stores the inputs that are newer than what it holds, and publishes what that changes in the view. */
public final class Projector {
    private static final String STORED = """
            select key, generation, counter, content from entry where key = any($1)
            union all select key, generation, counter, content from item where key = any($1)
            union all select key, generation, counter, content from block where key = any($1)
            """;

    private final ViewTransaction view;
    private final List<Input> unseen = new ArrayList<>();
    private boolean fannedOut;

    /** An input as the database holds it. A deleted one has no content. */
    record Stored(String key, Version version, @Nullable String content) {}

    private record Lane(String topic, Scope scope) {}

    private record Progress(Version change, int round) {}

    private Projector(ViewTransaction view) {
        this.view = view;
    }

    /** Returns the inputs that were not repeats of the stored ones. */
    public static Uni<List<Input>> apply(ViewTransaction view, List<Input> inputs) {
        Projector projector = new Projector(view);
        return Sql.each(view.isBuilding() ? List.of(inputs) : rounds(inputs), projector::applyRound)
                .chain(() -> projector.fannedOut
                        ? Fanout.advance(view)
                        : Uni.createFrom().voidItem())
                .replaceWith(projector.unseen);
    }

    /**
     * Splits a batch so that each round has at most one change of each lane. A round is applied as a set, and the
     * changes of a lane still come out in their order.
     */
    static List<List<Input>> rounds(List<Input> inputs) {
        List<List<Input>> rounds = new ArrayList<>();
        Map<Lane, Progress> lanes = new HashMap<>();
        for (Input input : inputs) {
            Progress progress = lanes.merge(
                    new Lane(input.topic(), input.event().lane()),
                    new Progress(input.event().version(), 0),
                    (last, next) ->
                            last.change().equals(next.change()) ? last : new Progress(next.change(), last.round() + 1));
            if (progress.round() == rounds.size()) {
                rounds.add(new ArrayList<>());
            }
            rounds.get(progress.round()).add(input);
        }
        return rounds;
    }

    private Uni<Void> applyRound(List<Input> round) {
        return view.tx()
                .query(
                        STORED,
                        row -> new Stored(row.text(0), new Version(row.number(1), row.number(2)), row.textOrNull(3)),
                        (Object) Sql.texts(round, Input::key))
                .map(rows -> rows.stream().collect(Collectors.toMap(Stored::key, row -> row)))
                .chain(stored -> {
                    Collection<Input> newest = newest(round, stored);
                    return applySettings(about(DirectoryItem.class, newest), about(SettingsBlock.class, newest))
                            .chain(() -> StoredEntries.store(view, about(ListEntry.class, newest), stored));
                });
    }

    private Collection<Input> newest(List<Input> round, Map<String, Stored> stored) {
        Map<String, Version> versions = new HashMap<>();
        stored.forEach((key, row) -> versions.put(key, row.version()));
        Map<String, Input> newest = new LinkedHashMap<>();
        for (Input input : round) {
            Version held = versions.get(input.key());
            int order = held == null ? 1 : input.event().version().compareTo(held);
            if (order != 0) {
                unseen.add(input);
            }
            if (order > 0) {
                versions.put(input.key(), input.event().version());
                newest.put(input.key(), input);
            }
        }
        return newest.values();
    }

    private Uni<Void> applySettings(List<Input> items, List<Input> blocks) {
        if (items.isEmpty() && blocks.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        Set<Scope> changed = scopes(items);
        Set<Scope> configured = scopes(blocks);
        Set<RecordName> names =
                new HashSet<>(configured.contains(Scope.PROVIDER) ? Set.of(RecordName.PROVIDER) : Set.of());
        // Dependents are looked up before and after storing, to find the records of an item's old and new state.
        return Dependents.ofItems(view.tx(), changed)
                .invoke(names::addAll)
                .chain(() -> StoredItems.store(view.tx(), items))
                .chain(() -> StoredBlocks.store(view.tx(), blocks))
                .chain(() -> Dependents.ofItems(view.tx(), changed).invoke(names::addAll))
                .chain(() -> Dependents.ofBlocks(view.tx(), configured).invoke(names::addAll))
                .chain(() -> Fanout.add(view, configured).invoke(added -> fannedOut |= added))
                .chain(() -> Recompute.all(view, names, written(items.isEmpty() ? blocks : items)));
    }

    private static @Nullable Instant written(List<Input> inputs) {
        return inputs.stream()
                .filter(input -> input.event().change() != null)
                .map(input -> input.event().time())
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private static List<Input> about(Class<?> kind, Collection<Input> inputs) {
        return inputs.stream()
                .filter(input -> kind.isInstance(input.event().subject()))
                .toList();
    }

    private static Set<Scope> scopes(List<Input> inputs) {
        return inputs.stream().map(input -> input.event().subject().scope()).collect(Collectors.toSet());
    }
}
