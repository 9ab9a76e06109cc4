package dev.sluice.projection.view;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import java.util.Collection;
import java.util.List;

/** The stored settings blocks of all three services. */
final class StoredBlocks {
    private static final String STORE = """
            insert into block (key, generation, counter, content, scope)
            select * from unnest($1::text[], $2::bigint[], $3::bigint[], $4::text[], $5::text[])
            on conflict (key) do update
                set (generation, counter, content) = (excluded.generation, excluded.counter, excluded.content)
            """;

    private StoredBlocks() {}

    static Uni<Void> store(Transaction tx, List<Input> inputs) {
        return Sql.inChunks(
                inputs,
                chunk -> tx.run(
                        STORE,
                        Sql.texts(chunk, Input::key),
                        Sql.numbers(chunk, input -> input.event().version().generation()),
                        Sql.numbers(chunk, input -> input.event().version().counter()),
                        Sql.texts(chunk, StoredItems::content),
                        Sql.texts(chunk, input -> input.event().subject().scope())));
    }

    static Uni<List<SettingsBlock>> of(Transaction tx, Collection<Scope> scopes) {
        return tx.query(
                "select content from block where scope = any($1) and content is not null",
                row -> (SettingsBlock) Json.read(row.text(0), Fact.class),
                (Object) Sql.texts(scopes, scope -> scope));
    }
}
