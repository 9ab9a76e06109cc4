package dev.sluice.store.recovery;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.PolicyStore;
import dev.sluice.store.policy.SettingsTable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** A service's settings blocks and list entries. */
@Singleton
class StoredPolicy implements StoredFacts {
    private final Changes changes;
    private final PolicyStore store;
    private final SettingsTable settingsTable;
    private final EntryTable entryTable;

    StoredPolicy(Changes changes, PolicyStore store, SettingsTable settingsTable, EntryTable entryTable) {
        this.changes = changes;
        this.store = store;
        this.settingsTable = settingsTable;
        this.entryTable = entryTable;
    }

    @Override
    public String topic() {
        return Topics.policy(changes.source());
    }

    @Override
    public Uni<List<Scope>> lanes(Transaction tx) {
        return tx.query(
                "select lane from settings_block union select lane from list_size", row -> Scope.parse(row.text(0)));
    }

    @Override
    public Uni<Void> eachPage(Transaction tx, Scope lane, Function<List<? extends Fact>, Uni<?>> step) {
        return settingsTable
                .inLane(tx, lane)
                .chain(step::apply)
                .chain(() -> tx.query(
                        "select scope from list_size where lane = $1",
                        row -> Scope.parse(row.text(0)),
                        lane.toString()))
                .chain(scopes -> Sql.each(scopes, scope -> entryTable.eachPage(tx, scope, step)));
    }

    @Override
    public Uni<Void> deleteMissing(Change change, Scope lane, List<Fact> published) {
        return store.current(change.tx(), published)
                .chain(held -> change.record(published.stream()
                        .filter(fact -> !held.containsKey(fact.key()))
                        .map(fact -> new Edit(lane, fact, null))
                        .toList()));
    }

    @Override
    public List<String> sequences() {
        return List.of("entry_id");
    }
}
