package dev.sluice.engine.list;

import dev.sluice.events.Source;
import dev.sluice.events.list.Kind;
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
        boolean enforced) {}
