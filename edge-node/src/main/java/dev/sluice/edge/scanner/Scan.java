package dev.sluice.edge.scanner;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scanner found.
 *
 * @param score in SpamAssassin's points
 * @param forced whether the scanner condemned the message whatever its score, as for a virus
 */
public record Scan(@Nullable BigDecimal score, List<String> symbols, Checks checks, boolean forced) {
    public static Scan of(@Nullable BigDecimal score) {
        return new Scan(score, List.of(), Checks.UNKNOWN, false);
    }
}
