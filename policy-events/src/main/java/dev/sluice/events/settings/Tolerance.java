package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;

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
}
