package dev.sluice.events.list;

import dev.sluice.events.Named;
import java.util.Locale;

/** Whether an entry lets mail in or keeps it out. */
public enum Kind implements Named {
    ALLOW,
    BLOCK;

    private final String spelling = name().toLowerCase(Locale.ROOT);

    @Override
    public String spelling() {
        return spelling;
    }
}
