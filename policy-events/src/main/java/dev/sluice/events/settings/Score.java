package dev.sluice.events.settings;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;

/** A point on the tolerance scale, where 50 is one scanner point. */
public record Score(@JsonValue int value) {
    public static final int MOST = 1000;
    public static final int PER_POINT = 50;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Score {
        if (value < 0 || value > MOST) {
            throw new InvalidValue("a score is from 0 to %d, not %d".formatted(MOST, value));
        }
    }

    public static Score parse(String field, String typed) {
        return new Score((int) Typed.wholeNumber(field, typed, 0, MOST));
    }

    public boolean isBelow(Score other) {
        return value < other.value;
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
