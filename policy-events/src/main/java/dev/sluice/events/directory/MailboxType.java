package dev.sluice.events.directory;

import dev.sluice.events.Named;
import java.util.Locale;

/** Exchange mailboxes quarantine their spam; standard ones follow the spam handling. */
public enum MailboxType implements Named {
    STANDARD,
    EXCHANGE;

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
