package dev.sluice.engine;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.events.Named;
import dev.sluice.events.Source;
import dev.sluice.events.list.Kind;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Decision}, with one sentence that sums it up and the steps that led to it.
 *
 * @param mailbox the address whose policy decided; absent for mail that Sluice has no say in
 */
public record Explanation(
        Verdict verdict,
        Action action,
        Reason reason,
        String summary,
        List<Step> trace,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String mailbox,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean hold) {
    /** An explanation that names no mailbox. */
    public Explanation(Verdict verdict, Action action, Reason reason, String summary, List<Step> trace) {
        this(verdict, action, reason, summary, trace, null, null);
    }

    /**
     * One step that was taken.
     *
     * @param step {@code recipient}, {@code lists}, {@code virus}, {@code attachment}, {@code filter}, {@code score},
     *     {@code scanner}, {@code discard}, {@code hold}, {@code observe}, {@code route} or {@code action}
     * @param entries in the step {@code lists}, each entry that matched, strongest first
     */
    public record Step(String step, String text, List<MatchedEntry> entries) {}

    /**
     * An entry whose pattern fits the message.
     *
     * @param matched the address or IP that it fits, and where that was found
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record MatchedEntry(
            String scope,
            Source source,
            Kind kind,
            String pattern,
            String spelling,
            boolean enforced,
            @Nullable Instant expiresAt,
            String matched,
            Outcome outcome,
            String why,
            boolean verified) {
        /** An entry that is not verified. */
        public MatchedEntry(
                String scope,
                Source source,
                Kind kind,
                String pattern,
                String spelling,
                boolean enforced,
                @Nullable Instant expiresAt,
                String matched,
                Outcome outcome,
                String why) {
            this(scope, source, kind, pattern, spelling, enforced, expiresAt, matched, outcome, why, false);
        }
    }

    /** What became of a matching entry. */
    public enum Outcome implements Named {
        WON,
        LOST,
        EXPIRED,
        WITHHELD;

        @Override
        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Decision decision() {
        return new Decision(verdict, action, reason, Boolean.TRUE.equals(hold));
    }
}
