package dev.sluice.events.settings;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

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

    /** From scanner points. Null means never, which is stored as the end of the scale. */
    public static Score ofPoints(String field, @Nullable BigDecimal points) {
        if (points == null) {
            return new Score(MOST);
        }
        BigDecimal scaled = points.multiply(BigDecimal.valueOf(PER_POINT));
        if (scaled.signum() < 0 || scaled.compareTo(BigDecimal.valueOf(MOST)) >= 0) {
            throw new InvalidValue(
                    "%s must be from 0 to 19.98 points, since the stored range ends at 20. For never, give null."
                            .formatted(field));
        }
        Score below = new Score(scaled.intValue());
        if (scaled.stripTrailingZeros().scale() > 0) {
            throw new InvalidValue(
                    "%s goes in steps of 0.02, so the nearest value below is %s.".formatted(field, below.points()));
        }
        return below;
    }

    /** In scanner points. Null means never. */
    public @Nullable BigDecimal points() {
        return value == MOST ? null : BigDecimal.valueOf(value).divide(BigDecimal.valueOf(PER_POINT));
    }

    public boolean isBelow(Score other) {
        return value < other.value;
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
