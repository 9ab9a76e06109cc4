package dev.sluice.store.policy;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Edit;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and writes settings blocks. For each scope a service holds at most one, and its rules of each kind. */
@Singleton
public class SettingsTable {
    /** What stands before the scope in a row's name: nothing for its settings, and a word for each kind of rules. */
    private static final List<String> PREFIXES = List.of("", "discard:", "quarantine:", "attachments:");

    private static final String NAMED = "select block from settings_block where scope " + Sql.isOneOf("$1");

    public Uni<Optional<SettingsBlock>> at(Transaction tx, Scope scope) {
        return at(tx, List.of(scope)).map(blocks -> Optional.ofNullable(blocks.get(scope)));
    }

    public Uni<Map<Scope, SettingsBlock>> at(Transaction tx, Collection<Scope> scopes) {
        return named(tx, scopes.stream().map(Scope::toString))
                .map(blocks -> blocks.stream().collect(Collectors.toMap(SettingsBlock::scope, block -> block)));
    }

    /** The scopes' blocks, rules included. */
    public Uni<List<SettingsBlock>> allAt(Transaction tx, Collection<Scope> scopes) {
        return named(tx, scopes.stream().flatMap(scope -> PREFIXES.stream().map(prefix -> prefix + scope)));
    }

    /** The blocks of a domain, its groups and its mailboxes, rules included. */
    public Uni<List<SettingsBlock>> inLane(Transaction tx, Scope lane) {
        // Writes use SQL and bypass Hibernate, so the session must not cache the entities that it has read.
        return SettingsEntity.<SettingsEntity>list("lane", lane.toString())
                .invoke(rows -> rows.forEach(tx.session()::detach))
                .map(rows -> rows.stream().map(SettingsEntity::read).toList());
    }

    /** In SQL, since Hibernate translates a query with a list anew at each call. */
    private static Uni<List<SettingsBlock>> named(Transaction tx, Stream<String> rows) {
        return tx.query(
                NAMED, row -> Json.read(row.text(0), SettingsBlock.class), (Object) rows.toArray(String[]::new));
    }

    private static String rowOf(Edit edit) {
        return edit.subject().key().replaceFirst("^settings:", "");
    }

    Uni<Void> store(Transaction tx, List<Edit> edits) {
        List<Edit> puts = edits.stream().filter(edit -> edit.after() != null).toList();
        List<Edit> drops = edits.stream().filter(edit -> edit.after() == null).toList();
        return Sql.inChunks(
                        drops,
                        chunk -> tx.run("delete from settings_block where scope = any($1)", (Object)
                                Sql.texts(chunk, SettingsTable::rowOf)))
                .chain(() -> Sql.inChunks(
                        puts,
                        chunk -> tx.run(
                                """
                        insert into settings_block (scope, lane, block) select * from unnest($1::text[], $2::text[], $3::text[])
                        on conflict (scope) do update set block = excluded.block
                        """,
                                Sql.texts(chunk, SettingsTable::rowOf),
                                Sql.texts(chunk, Edit::lane),
                                Sql.texts(chunk, edit -> Json.write(edit.subject())))));
    }
}
