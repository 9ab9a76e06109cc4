package dev.sluice.kit.imports;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** How many rows of an import added something, changed something or changed nothing. An accepted one has no problems. */
@RegisterForReflection
@Schema(requiredProperties = {"added", "updated", "unchanged", "problems"})
public record ImportResult(int added, int updated, int unchanged, List<ImportProblems.LineProblem> problems) {
    public ImportResult(int added, int updated, int unchanged) {
        this(added, updated, unchanged, List.of());
    }
}
