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

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
