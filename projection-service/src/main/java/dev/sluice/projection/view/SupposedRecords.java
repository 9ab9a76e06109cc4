package dev.sluice.projection.view;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.scope.Place;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Effective records as they are, and as a change of settings would make them. */
public final class SupposedRecords {
    /** One key's record. Null where there is none. */
    public record Versions(
            @Nullable EffectiveRecord before, @Nullable EffectiveRecord after) {}

    private SupposedRecords() {}

    /** The settings of a place, and of all above it. */
    public static Uni<List<SettingsBlock>> blocksOf(Transaction tx, Place place) {
        return StoredBlocks.of(tx, place.chain());
    }

    /** Computes the records of domains and mailboxes as the projection does, before and after some blocks are dropped and others saved. */
    public static Uni<Map<String, Versions>> of(
            Transaction tx, Collection<String> keys, List<SettingsBlock> saved, List<SettingsBlock> dropped) {
        List<RecordName> names = keys.stream().map(SupposedRecords::nameIn).toList();
        return RecordInputs.of(tx, names)
                .chain(inputs -> Workers.run(() -> {
                    Map<RecordName, EffectiveRecord> before = new HashMap<>();
                    names.forEach(name -> before.compute(name, (same, none) -> inputs.record(name)));
                    inputs.suppose(saved, dropped);
                    return names.stream()
                            .collect(Collectors.toMap(
                                    RecordName::key, name -> new Versions(before.get(name), inputs.record(name))));
                }));
    }

    private static RecordName nameIn(String key) {
        if (key.startsWith(Keys.DOMAIN_PREFIX)) {
            return new RecordName(key.substring(Keys.DOMAIN_PREFIX.length()), null);
        }
        int at = key.lastIndexOf('@');
        return new RecordName(key.substring(at + 1), key.substring(Keys.MAILBOX_PREFIX.length(), at));
    }
}
