package dev.sluice.kit.imports;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What an import added, changed, left as it was and removed, and the lines that it left out. */
@RegisterForReflection
@Schema(
        requiredProperties = {
            "added",
            "updated",
            "unchanged",
            "removed",
            "removedNames",
            "problems",
            "problemCount",
            "skipped",
            "skippedCount"
        })
public record ImportResult(
        int added,
        int updated,
        int unchanged,

        @Schema(description = "Mailboxes and aliases. Only a directory's sync removes anything")
        int removed,

        @Schema(description = "The first 1,000 of them") List<String> removedNames,

        @Schema(description = "The first 1,000 lines that are wrong. Empty without skipProblems")
        List<ImportProblems.LineProblem> problems,

        int problemCount,

        @Schema(description = "The first 1,000 lines that are right in their format, and have no place in Sluice")
        List<ImportProblems.LineProblem> skipped,

        int skippedCount) {

    public ImportResult withRemoved(int count, List<String> names) {
        return new ImportResult(added, updated, unchanged, count, names, problems, problemCount, skipped, skippedCount);
    }
}
