package dev.sluice.trace.statistics;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.LocalDate;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** How much mail of each verdict a scope had, and who sent its spam. */
@RegisterForReflection
@Schema(requiredProperties = {"days", "spamSenders", "complete"})
public record Statistics(
        @Schema(description = "The days in UTC that had mail, oldest first")
        List<Day> days,

        @Schema(description = "The 20 domains with the most spam")
        List<SpamSender> spamSenders,

        @Schema(description = "False when spam came from so many domains that spamSenders covers only the newest days")
        boolean complete) {
    /** One day's messages, each counted once for each recipient. */
    @RegisterForReflection
    @Schema(requiredProperties = {"date", "clean", "possibleSpam", "spam", "missedSpam", "falseAlarms"})
    public record Day(
            LocalDate date,
            long clean,
            long possibleSpam,
            long spam,

            @Schema(description = "Of that day's mail, what someone called spam, and Sluice did not")
            long missedSpam,

            @Schema(description = "What Sluice flagged, and someone called wanted or released")
            long falseAlarms) {}

    /** The domain of the header From, or else of the envelope sender. */
    @RegisterForReflection
    @Schema(requiredProperties = {"domain", "count"})
    public record SpamSender(String domain, long count) {}
}
