package dev.sluice.kit.recovery;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.change.Change;
import dev.sluice.kit.change.Changes;
import dev.sluice.kit.change.Edit;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.policy.Blocks;
import dev.sluice.kit.policy.Entries;
import dev.sluice.kit.policy.PolicyStore;
import io.quarkus.arc.properties.IfBuildProperty;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** A service's settings blocks and list entries. */
@Singleton
@IfBuildProperty(name = "sluice.owns-policy", stringValue = "true")
class PolicyHoldings implements Holdings {
    private final Changes changes;
    private final PolicyStore store;

    PolicyHoldings(Changes changes, PolicyStore store) {
        this.changes = changes;
        this.store = store;
    }

    @Override
    public String topic() {
        return Topics.policy(changes.source());
    }

    @Override
    public Uni<List<Scope>> lanes() {
        return Sql.query(
                "select lane from settings_block union select lane from list_size", row -> Scope.parse(row.text(0)));
    }

    @Override
    public Uni<Void> eachPage(Scope lane, Function<List<? extends Fact>, Uni<?>> step) {
        return Blocks.inLane(lane)
                .chain(step::apply)
                .chain(() -> Sql.query(
                        "select scope from list_size where lane = $1",
                        row -> Scope.parse(row.text(0)),
                        lane.toString()))
                .chain(scopes -> Sql.each(scopes, scope -> Entries.eachPage(scope, step)));
    }

    @Override
    public Uni<Void> deleteLacking(Change change, Scope lane, List<Fact> published) {
        return store.current(published)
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
