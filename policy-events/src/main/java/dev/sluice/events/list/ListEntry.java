package dev.sluice.events.list;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.input.Fact;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One allow or block entry. Its scope, kind and pattern identify it within its service.
 *
 * @param id the owning service's number for it; lists read back in this order
 * @param spelling the pattern as it was first typed, cleaned up
 * @param enforced whether it beats the entries of narrower scopes
 */
public record ListEntry(
        long id,
        Scope scope,
        Kind kind,
        Pattern pattern,
        String spelling,
        @Nullable String note,
        @Nullable Instant expiresAt,
        boolean enforced)
        implements Fact {
    public ListEntry {
        requireNonNull(scope, "scope");
        requireNonNull(kind, "kind");
        requireNonNull(pattern, "pattern");
        requireNonNull(spelling, "spelling");
    }

    @Override
    public String key() {
        return "entry:" + scope + ":" + kind.spelling() + ":" + pattern.canonical();
    }
}
