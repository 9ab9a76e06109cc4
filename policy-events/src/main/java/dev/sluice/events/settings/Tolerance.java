package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Mail below {@code min} is clean, mail above {@code max} is spam, and mail between is marked with {@code text}. */
public record Tolerance(Score min, Score max, TagLocation location, String text) {
    public static final Tolerance DEFAULT =
            new Tolerance(new Score(220), new Score(280), TagLocation.SUBJECT, "[Possible spam]");

    public Tolerance {
        requireNonNull(location, "location");
        Typed.line("the tag text", text);
        if (max.isBelow(min)) {
            throw new InvalidValue("max score %s is below min score %s".formatted(max, min));
        }
    }

    /** With thresholds in scanner points, where null means never. */
    public static Tolerance ofPoints(
            @Nullable BigDecimal possibleFrom, @Nullable BigDecimal spamAbove, TagLocation location, String text) {
        Score min = Score.ofPoints("possibleFrom", possibleFrom);
        Score max = Score.ofPoints("spamAbove", spamAbove);
        if (max.isBelow(min)) {
            throw new InvalidValue(
                    possibleFrom == null
                            ? "spamAbove can have no effect while possibleFrom is never. Set both."
                            : "spamAbove (%s) cannot be below possibleFrom (%s). Set both."
                                    .formatted(max.points(), min.points()));
        }
        return new Tolerance(min, max, location, text);
    }
}
