package dev.sluice.events.directory;

import dev.sluice.events.Named;
import java.util.Locale;

/** What a name in a domain stands for. */
public enum UserType implements Named {
    USER,
    ALIAS,
    MAILING_LIST;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
