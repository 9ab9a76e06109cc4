package dev.sluice.projection.policy;

import dev.sluice.events.Source;
import dev.sluice.events.list.Kind;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A list entry of a scope or of one above it, from any API. */
@RegisterForReflection
@Schema(requiredProperties = {"scope", "source", "kind", "pattern", "spelling", "enforced", "verified"})
public record AppliedEntry(
        String scope,
        Source source,
        Kind kind,
        @Schema(description = "In canonical form") String pattern,
        String spelling,
        boolean enforced,
        boolean verified,
        @Nullable Instant expiresAt,

        @Schema(description = "An entry of the other kind that matches the same senders, and wins") @Nullable
        Winner overruledBy) {
    /** The entry that decides in another's place. */
    @RegisterForReflection
    @Schema(
            name = "OverrulingEntry",
            requiredProperties = {"scope", "kind", "pattern", "enforced"})
    public record Winner(String scope, Kind kind, String pattern, boolean enforced) {}
}
