package dev.sluice.projection.view;

import dev.sluice.engine.ListSize;
import dev.sluice.engine.Merge;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.WildcardPattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.outbox.OutboxRecord;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The stored list entries. Each is one effective record, so the work does not grow with its list or its domain. */
final class StoredEntries {
    private static final String STORE = """
            insert into entry (key, generation, counter, content, scope, literal)
            select * from unnest($1::text[], $2::bigint[], $3::bigint[], $4::text[], $5::text[], $6::text[])
            on conflict (key) do update set (generation, counter, content, literal) =
                (excluded.generation, excluded.counter, excluded.content, excluded.literal)
            """;
    private static final String COUNT = """
            insert into list_size (scope, allowed, blocked) select * from unnest($1::text[], $2::bigint[], $3::bigint[])
            on conflict (scope) do update
                set allowed = list_size.allowed + excluded.allowed, blocked = list_size.blocked + excluded.blocked
            """;

    private record EntryUpdate(
            Input input, ListEntry entry, @Nullable String content) {}

    private StoredEntries() {}

    static Uni<Void> store(ViewTransaction view, List<Input> inputs, Map<String, Projector.Stored> stored) {
        if (inputs.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        List<EntryUpdate> updates = inputs.stream().map(StoredEntries::update).toList();
        List<OutboxRecord> changed = new ArrayList<>();
        Map<Scope, ListSize> growth = new HashMap<>();
        for (EntryUpdate update : updates) {
            Projector.Stored held = stored.get(update.input().key());
            String before = held == null ? null : held.content();
            if (!Objects.equals(before, update.content())) {
                InputEvent event = update.input().event();
                changed.add(ViewTransaction.record(
                        update.input().key(), update.content(), event.change() == null ? null : event.time()));
            }
            int step = (update.content() == null ? 0 : 1) - (before == null ? 0 : 1);
            growth.merge(
                    update.entry().scope(),
                    update.entry().kind() == Kind.ALLOW ? new ListSize(step, 0) : new ListSize(0, step),
                    (one, other) -> new ListSize(one.allow() + other.allow(), one.block() + other.block()));
        }
        return view.tx()
                .run(
                        STORE,
                        Sql.texts(inputs, Input::key),
                        Sql.numbers(inputs, input -> input.event().version().generation()),
                        Sql.numbers(inputs, input -> input.event().version().counter()),
                        Sql.texts(updates, EntryUpdate::content),
                        Sql.texts(updates, update -> update.entry().scope()),
                        Sql.texts(
                                updates,
                                update -> update.content() == null
                                        ? null
                                        : literal(update.entry().pattern())))
                .chain(() -> view.tx()
                        .run(
                                COUNT,
                                Sql.texts(growth.keySet(), scope -> scope),
                                Sql.numbers(growth.values(), ListSize::allow),
                                Sql.numbers(growth.values(), ListSize::block)))
                .chain(() -> view.changed(changed));
    }

    private static EntryUpdate update(Input input) {
        ListEntry entry = (ListEntry) input.event().subject();
        String content = input.event().after() == null ? null : Json.write(Merge.entry(input.source(), entry));
        return new EntryUpdate(input, entry, content);
    }

    /** Null for a pattern that is found by its key. */
    private static @Nullable String literal(Pattern pattern) {
        if (pattern instanceof WildcardPattern) {
            // A mask that is not ASCII is also tried on the sender's domain in Unicode.
            return !AddressText.isAscii(pattern.canonical())
                    ? ""
                    : Arrays.stream(pattern.canonical().split("[*?]"))
                            .max(Comparator.comparingInt(String::length))
                            .orElse("");
        }
        return pattern.isIp() && pattern.canonical().contains("/") ? "" : null;
    }
}
