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
import dev.sluice.kit.outbox.Message;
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
final class Entries {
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

    private record Row(
            Input input, ListEntry entry, @Nullable String content) {}

    private Entries() {}

    static Uni<Void> store(Turn turn, List<Input> inputs, Map<String, Projector.Stored> stored) {
        if (inputs.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        List<Row> rows = inputs.stream().map(Entries::row).toList();
        List<Message> changed = new ArrayList<>();
        Map<Scope, ListSize> growth = new HashMap<>();
        for (Row row : rows) {
            Projector.Stored held = stored.get(row.input().key());
            String before = held == null ? null : held.content();
            if (!Objects.equals(before, row.content())) {
                InputEvent event = row.input().event();
                changed.add(
                        Turn.record(row.input().key(), row.content(), event.change() == null ? null : event.time()));
            }
            int step = (row.content() == null ? 0 : 1) - (before == null ? 0 : 1);
            growth.merge(
                    row.entry().scope(),
                    row.entry().kind() == Kind.ALLOW ? new ListSize(step, 0) : new ListSize(0, step),
                    (one, other) -> new ListSize(one.allow() + other.allow(), one.block() + other.block()));
        }
        return Sql.run(
                        STORE,
                        Sql.texts(inputs, Input::key),
                        Sql.numbers(inputs, input -> input.event().version().generation()),
                        Sql.numbers(inputs, input -> input.event().version().counter()),
                        Sql.texts(rows, Row::content),
                        Sql.texts(rows, row -> row.entry().scope()),
                        Sql.texts(
                                rows,
                                row -> row.content() == null
                                        ? null
                                        : literal(row.entry().pattern())))
                .chain(() -> Sql.run(
                        COUNT,
                        Sql.texts(growth.keySet(), scope -> scope),
                        Sql.numbers(growth.values(), ListSize::allow),
                        Sql.numbers(growth.values(), ListSize::block)))
                .chain(() -> turn.changed(changed));
    }

    private static Row row(Input input) {
        ListEntry entry = (ListEntry) input.event().subject();
        String content = input.event().after() == null ? null : Json.write(Merge.entry(input.source(), entry));
        return new Row(input, entry, content);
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
