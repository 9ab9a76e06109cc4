package dev.sluice.domainspam.entries;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.list.ListEntry;
import dev.sluice.kit.api.Clearable;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The fields of an entry that are to change. */
@FromFields(strict = true)
@RegisterForReflection
public record EntryEdit(
        @Clearable @TextLine @Schema(description = "Empty removes it", examples = "Reported as fraud") @Nullable
        String note,

        @Clearable @Schema(description = "A day or a time. Empty means never.", examples = "2099-03-04") @Nullable
        String expiresAt,

        @Nullable Boolean enforced,
        @Nullable Boolean verified) {

    ListEntry applyTo(ListEntry entry) {
        return new ListEntry(
                entry.id(),
                entry.scope(),
                entry.kind(),
                entry.pattern(),
                entry.spelling(),
                note == null ? entry.note() : note.isEmpty() ? null : note,
                expiry(entry),
                requireNonNullElse(enforced, entry.enforced()),
                requireNonNullElse(verified, entry.verified()));
    }

    private @Nullable Instant expiry(ListEntry entry) {
        if (expiresAt == null) {
            return entry.expiresAt();
        }
        return expiresAt.isEmpty() ? null : NewEntry.future(expiresAt);
    }
}
