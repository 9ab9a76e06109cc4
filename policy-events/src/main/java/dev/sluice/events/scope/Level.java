package dev.sluice.events.scope;

import dev.sluice.events.Named;
import java.util.Locale;

/** The levels of the directory, narrowest first. */
public enum Level implements Named {
    MAILBOX,
    GROUP,
    DOMAIN,
    ACCOUNT,
    PROVIDER;

    private final String spelling = name().toLowerCase(Locale.ROOT);

    @Override
    public String spelling() {
        return spelling;
    }
}
