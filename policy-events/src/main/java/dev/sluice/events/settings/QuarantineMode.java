package dev.sluice.events.settings;

import dev.sluice.events.Named;
import java.util.Locale;

/** Whose spam goes to the domain's quarantine: everyone's, nobody's, or that of mailing lists. */
public enum QuarantineMode implements Named {
    ON,
    OFF,
    NONUSER;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
