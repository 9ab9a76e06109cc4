package dev.sluice.projection.preview;

import dev.sluice.engine.Action;
import dev.sluice.engine.Decision;
import dev.sluice.engine.Reason;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a change would do to recorded mail. */
@RegisterForReflection
@Schema(requiredProperties = {"examined", "complete", "changed", "unscored", "messages"})
public record Preview(
        int examined,

        @Schema(description = "False when there were more messages than were examined")
        boolean complete,

        @Schema(description = "How many would get another verdict or type of action")
        int changed,

        @Schema(description = "How many of those have no score, and would now depend on one")
        int unscored,

        @Schema(description = "The newest 100 of those that change")
        List<Changed> messages) {
    /** One message whose end would change. */
    @RegisterForReflection
    @Schema(
            name = "PreviewMessage",
            requiredProperties = {"id", "time", "recipient", "before", "after"})
    public record Changed(
            String id,
            Instant time,
            String recipient,
            @Nullable String sender,
            @Nullable String subject,
            End before,
            End after) {}

    /** A decision, or that none can be told. */
    @RegisterForReflection(targets = {End.class, Action.class, Reason.class})
    @Schema(
            name = "PreviewDecision",
            requiredProperties = {"verdict", "reason"})
    public record End(
            @Schema(enumeration = {"clean", "possible_spam", "spam", End.UNSCORED})
            String verdict,

            @Nullable Action action,
            Reason reason,
            @Nullable Boolean hold) {
        static final String UNSCORED = "unscored";

        static End of(Decision decision) {
            return new End(
                    decision.verdict().spelling(), decision.action(), decision.reason(), decision.hold() ? true : null);
        }

        static End unscored(Decision decision) {
            return new End(UNSCORED, null, decision.reason(), null);
        }
    }
}
