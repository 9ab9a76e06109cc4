package dev.sluice.projection.view;

import dev.sluice.events.effective.Keys;
import org.jspecify.annotations.Nullable;

/** The name in an effective record's key: a domain, and for a mailbox its local part too. */
record RecordName(String domain, @Nullable String local) {
    String key() {
        return local == null ? Keys.DOMAIN_PREFIX + domain : Keys.MAILBOX_PREFIX + local + "@" + domain;
    }
}
