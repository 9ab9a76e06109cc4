package dev.sluice.events.message;

import dev.sluice.events.Named;
import java.util.Locale;

/** How a message came to an edge node. */
public enum Via implements Named {
    FILTER,
    POLICY,
    HTTP,
    MILTER;

    private final String spelling = name().toLowerCase(Locale.ROOT);

    @Override
    public String spelling() {
        return spelling;
    }
}
