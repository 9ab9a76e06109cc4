package dev.sluice.projection.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One page of history, newest first. */
@RegisterForReflection
@Schema(requiredProperties = {"changes", "next"})
public record ChangePage(
        List<ChangeView> changes,
        @JsonInclude @Schema(nullable = true) @Nullable String next) {}
