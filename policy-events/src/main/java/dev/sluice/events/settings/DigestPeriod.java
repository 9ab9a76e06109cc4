package dev.sluice.events.settings;

import dev.sluice.events.Named;
import java.util.Locale;

/** How often a mailbox is told of its newly held mail. */
public enum DigestPeriod implements Named {
    DAILY,
    WEEKLY,
    OFF;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
