package dev.sluice.tolerance.thresholds;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.Typed;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.kit.api.Clearable;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.math.BigDecimal;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The thresholds that are to change. */
@FromFields(strict = true)
@RegisterForReflection
public record ThresholdsEdit(
        @Clearable
        @Schema(
                implementation = BigDecimal.class,
                nullable = true,
                description = ThresholdsEdit.RANGE,
                examples = "4.4")
        @Nullable
        String possibleFrom,

        @Clearable
        @Schema(
                implementation = BigDecimal.class,
                nullable = true,
                description = ThresholdsEdit.RANGE,
                examples = "5.6")
        @Nullable
        String spamAbove,

        @Nullable TagLocation location,
        @Clearable @TextLine @Nullable String text) {
    static final String RANGE = "Points from 0 to 19.98, in steps of 0.02. Null means never";

    Tolerance over(Thresholds now) {
        BigDecimal from = points("possibleFrom", possibleFrom, now.possibleFrom());
        return Tolerance.ofPoints(
                from,
                points("spamAbove", spamAbove, from == null ? null : now.spamAbove()),
                requireNonNullElse(location, now.location()),
                requireNonNullElse(text, now.text()));
    }

    private static @Nullable BigDecimal points(String field, @Nullable String typed, @Nullable BigDecimal was) {
        if (typed == null) {
            return was;
        }
        return typed.isEmpty() || typed.equalsIgnoreCase("never") ? null : Typed.decimal(field, typed, -9999, 9999);
    }
}
