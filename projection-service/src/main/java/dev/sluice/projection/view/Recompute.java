package dev.sluice.projection.view;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.outbox.OutboxRecord;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recomputes effective records from the stored inputs, and publishes those that differ from the stored view. */
final class Recompute {
    private static final String REPLACE = """
            with made as (select * from unnest($1::text[], $2::text[]) with ordinality as made (key, content, position)),
            removed as (
                delete from effective where key = any(array(select key from made where content is null))
                returning key),
            written as (
                insert into effective (key, content) select key, content from made where content is not null
                on conflict (key) do update set content = excluded.content where effective.content <> excluded.content
                returning key)
            select key, content from made
            where key in (select key from removed union all select key from written)
            order by position
            """;

    // A new domain's record comes after its mailboxes, so that a reader never sees it without them.
    private static final Comparator<RecordName> MAILBOXES_FIRST = Comparator.comparing(name -> name.local() == null);

    private Recompute() {}

    static Uni<Void> all(ViewTransaction view, Collection<RecordName> names, @Nullable Instant written) {
        return Sql.inChunks(
                names.stream().sorted(MAILBOXES_FIRST).toList(),
                chunk -> RecordInputs.of(view.tx(), chunk)
                        .chain(inputs -> replace(view.tx(), chunk, inputs, written))
                        .chain(view::changed));
    }

    private static Uni<List<OutboxRecord>> replace(
            Transaction tx, List<RecordName> names, RecordInputs inputs, @Nullable Instant written) {
        return tx.query(
                REPLACE,
                row -> ViewTransaction.record(row.text(0), row.textOrNull(1), written),
                Sql.texts(names, RecordName::key),
                Sql.texts(names, name -> {
                    EffectiveRecord record = inputs.record(name);
                    return record == null ? null : Json.write(record);
                }));
    }
}
