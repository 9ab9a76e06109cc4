package dev.sluice.events.settings;

import dev.sluice.events.Named;
import java.util.Locale;

/** What happens to mail that no list entry decides: scored, all clean, or all spam. */
public enum FilterLevel implements Named {
    ON,
    OFF,
    EXCLUSIVE;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
