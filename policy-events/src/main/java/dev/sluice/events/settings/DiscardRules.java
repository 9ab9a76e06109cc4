package dev.sluice.events.settings;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.sluice.events.InvalidValue;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Which spam is discarded, whatever the recipient's handling of spam. They never change a verdict.
 *
 * @param fromScore spam by its score, from this many scanner points up
 * @param blocked spam by a block entry
 * @param refuse whether the milter refuses such mail at SMTP time, where it can
 */
public record DiscardRules(
        @Nullable BigDecimal fromScore,
        boolean blocked,

        @JsonInclude(JsonInclude.Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.AS_EMPTY)
        boolean refuse) {
    public static final int HIGHEST_SCORE = 1000;
    public static final DiscardRules NONE = new DiscardRules(null, false);

    public DiscardRules {
        if (fromScore != null
                && (fromScore.signum() < 0 || fromScore.compareTo(BigDecimal.valueOf(HIGHEST_SCORE)) > 0)) {
            throw new InvalidValue(
                    "fromScore must be a number from 0 to %d, not %s".formatted(HIGHEST_SCORE, fromScore));
        }
    }

    /** Rules that refuse nothing. */
    public DiscardRules(@Nullable BigDecimal fromScore, boolean blocked) {
        this(fromScore, blocked, false);
    }

    public boolean discardsScore(BigDecimal points) {
        return fromScore != null && points.compareTo(fromScore) >= 0;
    }
}
