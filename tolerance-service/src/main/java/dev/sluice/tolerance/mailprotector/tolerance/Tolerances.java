package dev.sluice.tolerance.mailprotector.tolerance;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Score;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.store.change.Changes;
import dev.sluice.store.policy.PolicyStore;
import dev.sluice.store.policy.SettingsTable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;

/** Reads, sets and resets the tolerance of a scope. */
@Singleton
public class Tolerances {
    private final Changes changes;
    private final PolicyStore store;
    private final SettingsTable settingsTable;
    private final Database database;

    /** The fields that a request gives. */
    public record Update(
            Optional<Score> min, Optional<Score> max, Optional<TagLocation> location, Optional<String> text) {
        Tolerance applyTo(Tolerance inForce) {
            Score newMin = min.orElse(inForce.min());
            // A min of 1000 says that all mail is clean, whatever the max.
            Score newMax = newMin.value() == Score.MOST ? newMin : max.orElse(inForce.max());
            if (newMax.isBelow(newMin)) {
                throw new InvalidValue(
                        "possible_spam_max_score %s is below possible_spam_min_score %s".formatted(newMax, newMin));
            }
            return new Tolerance(newMin, newMax, location.orElse(inForce.location()), text.orElse(inForce.text()));
        }
    }

    Tolerances(Changes changes, PolicyStore store, SettingsTable settingsTable, Database database) {
        this.changes = changes;
        this.store = store;
        this.settingsTable = settingsTable;
        this.database = database;
    }

    /** The tolerance that applies at a place, with the scope that holds it. */
    public Uni<ToleranceBlock> inForce(Place place) {
        return database.read(tx -> settingsTable.at(tx, place.chain())).map(blocks -> nearest(place, blocks));
    }

    public Uni<WriteResult<Void>> set(Grant grant, Update update) {
        return changes.inLane(
                grant,
                change -> settingsTable
                        .at(change.tx(), grant.place().chain())
                        .chain(blocks -> store.replace(
                                change,
                                blocks.get(grant.scope()),
                                new ToleranceBlock(
                                        grant.scope(),
                                        update.applyTo(
                                                nearest(grant.place(), blocks).tolerance())))));
    }

    public Uni<WriteResult<Void>> reset(Grant grant) {
        return changes.inLane(
                grant,
                change -> settingsTable
                        .at(change.tx(), grant.scope())
                        .chain(own -> store.replace(change, own.orElse(null), null)));
    }

    private static ToleranceBlock nearest(Place place, Map<Scope, SettingsBlock> blocks) {
        return place.chain().stream()
                .map(blocks::get)
                .filter(ToleranceBlock.class::isInstance)
                .map(ToleranceBlock.class::cast)
                .findFirst()
                .orElse(new ToleranceBlock(Scope.PROVIDER, Tolerance.DEFAULT));
    }
}
