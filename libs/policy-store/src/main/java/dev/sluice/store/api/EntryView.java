package dev.sluice.store.api;

import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An entry as Sluice's own API shows it. */
@RegisterForReflection
@Schema(requiredProperties = {"id", "kind", "pattern", "enforced"})
public record EntryView(
        String id,
        Kind kind,
        String pattern,
        @Nullable String note,
        @Nullable Instant expiresAt,
        boolean enforced,
        boolean verified,
        @Schema(description = "For If-Match") String etag) {
    public static EntryView of(ListEntry entry) {
        return new EntryView(
                Long.toString(entry.id()),
                entry.kind(),
                entry.spelling(),
                entry.note(),
                entry.expiresAt(),
                entry.enforced(),
                entry.verified(),
                EntityTags.of(entry));
    }
}
