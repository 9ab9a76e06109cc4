package dev.sluice.edge.scanner;

import dev.sluice.engine.ForcedAction;
import dev.sluice.mail.message.Checks;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a scanner found.
 *
 * @param score in SpamAssassin's points
 * @param forced present with the status {@code FORCED}
 */
public record Scan(
        Status status,
        @Nullable BigDecimal score,
        List<String> symbols,
        Checks checks,
        @Nullable ForcedAction forced) {
    public static final Scan NONE = unscored(Status.NOT_RUN);

    /** How the scan ended. */
    public enum Status {
        /** There is no scanner, the message is too large for it, or a scan could change nothing. */
        NOT_RUN,
        SCORED,
        /** The scanner forces an action whatever the score, as for a virus. */
        FORCED,
        /** A rule of the scanner's own exempts the message. */
        EXEMPT,
        /** The scanner works, but this message took it too long. */
        GAVE_UP
    }

    public static Scan of(@Nullable BigDecimal score) {
        return score == null ? NONE : scored(score, List.of(), Checks.UNKNOWN);
    }

    public static Scan unscored(Status status) {
        return new Scan(status, null, List.of(), Checks.UNKNOWN, null);
    }

    public static Scan scored(BigDecimal score, List<String> symbols, Checks checks) {
        return new Scan(Status.SCORED, score, symbols, checks, null);
    }

    public static Scan forced(ForcedAction action, List<String> symbols, Checks checks) {
        return new Scan(Status.FORCED, null, symbols, checks, action);
    }

    public Scan withSymbols(List<String> more) {
        return more.isEmpty()
                ? this
                : new Scan(
                        status,
                        score,
                        Stream.concat(more.stream(), symbols.stream()).toList(),
                        checks,
                        forced);
    }
}
