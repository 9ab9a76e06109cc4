package dev.sluice.edge.scanner;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scanner found.
 *
 * @param score in SpamAssassin's points
 */
public record Scan(Status status, @Nullable BigDecimal score, List<String> symbols, Checks checks) {
    public static final Scan NONE = unscored(Status.NOT_RUN);

    /** How the scan ended. */
    public enum Status {
        /** There is no scanner, the message is too large for it, or a scan could change nothing. */
        NOT_RUN,
        SCORED,
        /** The scanner condemned the message whatever its score, as for a virus. */
        FORCED,
        /** A rule of the scanner's own exempts the message. */
        EXEMPT,
        /** The scanner works, but this message took it too long. */
        GAVE_UP
    }

    public static Scan of(@Nullable BigDecimal score) {
        return score == null ? NONE : new Scan(Status.SCORED, score, List.of(), Checks.UNKNOWN);
    }

    public static Scan unscored(Status status) {
        return new Scan(status, null, List.of(), Checks.UNKNOWN);
    }

    public boolean forced() {
        return status == Status.FORCED;
    }
}
