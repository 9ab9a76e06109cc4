package dev.sluice.importers.migrate.plan;

import java.util.Locale;

/** What becomes of mail from the old system's upper threshold, which Amavis calls the kill level. */
public enum KillLevel {
    /** It is spam like any other. */
    SPAM,
    DISCARD,
    HOLD,
    REFUSE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
