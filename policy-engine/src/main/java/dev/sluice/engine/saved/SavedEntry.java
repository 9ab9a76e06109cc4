package dev.sluice.engine.saved;

import dev.sluice.events.Source;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An entry that a program took from a view and stored itself.
 *
 * @param canonical its pattern's canonical text, which is trusted and not parsed again
 */
public record SavedEntry(
        Source source,
        Scope scope,
        Kind kind,
        String canonical,
        @Nullable Instant expiresAt,
        boolean enforced) {
    public EntryRecord toRecord() {
        return new EntryRecord(
                EffectiveRecord.SCHEMA,
                source,
                scope,
                kind,
                Pattern.ofCanonical(canonical),
                canonical,
                expiresAt,
                enforced);
    }
}
