package dev.sluice.events.settings;

import dev.sluice.events.Named;
import java.util.Locale;

/** Where possible spam is marked. */
public enum TagLocation implements Named {
    SUBJECT,
    HEADER;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
