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
    SCANNER,
    VIRUS,
    /** A forbidden attachment. */
    ATTACHMENT;

    private final String spelling = name().toLowerCase(Locale.ROOT);

    /** Whether it holds whatever the lists and the filter level say. */
    public boolean protects() {
        return this == VIRUS || this == ATTACHMENT;
    }

    @Override
    public String spelling() {
        return spelling;
    }
}
