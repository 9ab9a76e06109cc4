package dev.sluice.engine;

import dev.sluice.events.Named;
import java.util.Locale;

/** What a message is, to one recipient. */
public enum Verdict implements Named {
    CLEAN,
    POSSIBLE_SPAM,
    SPAM;

    private final String spelling = name().toLowerCase(Locale.ROOT);

    @Override
    public String spelling() {
        return spelling;
    }
}
