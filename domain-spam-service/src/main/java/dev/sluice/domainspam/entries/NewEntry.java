package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.kit.Limits;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import dev.sluice.kit.request.Fields;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.ListEditor;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An entry to add, or the new note, expiry and enforcement of one that exists. */
@FromFields
@RegisterForReflection
public record NewEntry(
        @NotNull(message = "is required: allow or block") Kind kind,

        @NotNull(message = "is required") @Schema(examples = "@spam.example")
        String pattern,

        @TextLine @Nullable String note,

        @Schema(description = "A day, which means its start in UTC, or a time", examples = "2099-03-04T12:00:00Z")
        @Nullable
        String expiresAt,

        @Nullable Boolean enforced,

        @Schema(
                description =
                        "Allow only a sender that SPF or DMARC vouches for. Left out, an existing entry stays as it is.")
        @Nullable
        Boolean verified) {
    EntryDraft draft(Limits limits) {
        Spelled parsed = Fields.parse("pattern", pattern, typed -> Dialect.SLUICE.parse(typed, limits.patterns()));
        return new EntryDraft(
                kind,
                parsed,
                note,
                expiresAt == null ? null : future(expiresAt),
                Boolean.TRUE.equals(enforced),
                Boolean.TRUE.equals(verified));
    }

    /** A client that does not know {@code verified} must not drop it, which would let forgeries in. */
    ListEditor.Overwrite overwrite() {
        return new ListEditor.Overwrite(true, true, true, verified != null);
    }

    static Instant future(String expiresAt) {
        Instant expiry = Fields.parse("expiresAt", expiresAt, Expiry::parse);
        if (expiry.isBefore(Instant.now())) {
            throw new InvalidValue("expiresAt: %s has already passed".formatted(expiry));
        }
        return expiry;
    }
}
