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
            "skippedCount",
            "warnings",
            "warningCount",
            "skippedDomains"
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

        int skippedCount,

        @Schema(
                description =
                        "The first 1,000 lines that are loaded, and do not do quite what they did in the old system")
        List<ImportProblems.LineProblem> warnings,

        int warningCount,

        @Schema(description = "The domains that a directory's sync left as they were. Empty without skipDomains")
        List<SkippedDomain> skippedDomains) {

    /** A domain that was not synced, and why. */
    @RegisterForReflection
    @Schema(requiredProperties = {"domain", "message"})
    public record SkippedDomain(String domain, String message) {}

    public ImportResult withSync(int count, List<String> names, List<SkippedDomain> domains) {
        return new ImportResult(
                added,
                updated,
                unchanged,
                count,
                names,
                problems,
                problemCount,
                skipped,
                skippedCount,
                warnings,
                warningCount,
                domains);
    }
}
