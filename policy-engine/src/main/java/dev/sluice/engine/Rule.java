package dev.sluice.engine;

import dev.sluice.events.Named;
import java.util.Locale;

/** The rule that gave a verdict. */
public enum Rule implements Named {
    UNKNOWN_RECIPIENT,
    ALLOW_ENTRY,
    BLOCK_ENTRY,
    FILTER_OFF,
    EXCLUSIVE,
    NO_SCORE,
    SCORE,
    /** The scanner forced an action. */
    SCANNER;

    private final String spelling = name().toLowerCase(Locale.ROOT);

    @Override
    public String spelling() {
        return spelling;
    }
}
