package dev.sluice.tolerance.thresholds;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.settings.TagLocation;
import dev.sluice.events.settings.Tolerance;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.store.api.Layers;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.math.BigDecimal;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The thresholds that are in force for a scope, in the scanner's points. */
@RegisterForReflection
@Schema(requiredProperties = {"scope", "own", "possibleFrom", "spamAbove", "location", "text"})
public record Thresholds(
        @Schema(description = "The real scope, if an alias was named")
        String scope,

        boolean own,

        @Schema(description = "The scope that holds the values. Absent for the defaults") @Nullable
        String from,

        @JsonInclude @Schema(nullable = true, description = "Null: nothing is flagged by its score") @Nullable
        BigDecimal possibleFrom,

        @JsonInclude @Schema(nullable = true, description = "Null: nothing is spam by its score") @Nullable
        BigDecimal spamAbove,

        TagLocation location,
        String text) {
    static Thresholds of(Layers layers) {
        Optional<ToleranceBlock> holder = layers.nearest(ToleranceBlock.class);
        Tolerance tolerance = holder.map(ToleranceBlock::tolerance).orElse(Tolerance.DEFAULT);
        return new Thresholds(
                layers.grant().name().toString(),
                layers.own(ToleranceBlock.class).isPresent(),
                holder.map(block -> layers.grant().nameOf(block.scope())).orElse(null),
                tolerance.min().points(),
                tolerance.max().points(),
                tolerance.location(),
                tolerance.text());
    }
}
