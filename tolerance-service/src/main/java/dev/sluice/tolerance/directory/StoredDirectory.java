package dev.sluice.tolerance.directory;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.recovery.StoredFacts;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The directory, for the recovery commands. */
@Singleton
class StoredDirectory implements StoredFacts {
    private final CascadingDelete deletion;
    private final DirectoryTables tables;

    StoredDirectory(CascadingDelete deletion, DirectoryTables tables) {
        this.deletion = deletion;
        this.tables = tables;
    }

    @Override
    public String topic() {
        return Topics.DIRECTORY;
    }

    @Override
    public Uni<List<Scope>> lanes(Transaction tx) {
        return tx.query(
                "select 'account:' || id from account union all select 'domain:' || id from domain",
                row -> Scope.parse(row.text(0)));
    }

    @Override
    public Uni<Void> eachPage(Transaction tx, Scope lane, Function<List<? extends Fact>, Uni<?>> step) {
        if (lane.level() == Level.ACCOUNT) {
            return tables.accounts(tx, "id = $1", lane.id()).chain(step::apply).replaceWithVoid();
        }
        return tables.domains(tx, "id = $1", lane.id())
                .chain(step::apply)
                .chain(() -> tables.groups(tx, "domain_id = $1", lane.id()))
                .chain(step::apply)
                .chain(() -> tables.eachMailboxPage(tx, lane.id(), step));
    }

    @Override
    public Uni<Void> deleteMissing(Change change, Scope lane, List<Fact> published) {
        List<DirectoryItem> items = published.stream()
                .filter(DirectoryItem.class::isInstance)
                .map(DirectoryItem.class::cast)
                .toList();
        return change.tx()
                .query("""
                select 'account:' || id from account where id = any($1) union all select 'domain:' || id from domain where id = any($1)
                union all select 'group:' || id from user_group where id = any($1) union all select 'mailbox:' || id from mailbox where id = any($1)
                """, row -> row.text(0), (Object) Sql.numbers(items, DirectoryItem::id))
                .map(Set::copyOf)
                .chain(held -> deletion.publishDeletes(
                        change,
                        items.stream()
                                .filter(item -> !held.contains(item.key()))
                                .toList()));
    }

    @Override
    public List<String> sequences() {
        return List.of("account_id", "directory_id");
    }
}
