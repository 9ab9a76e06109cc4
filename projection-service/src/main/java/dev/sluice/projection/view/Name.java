package dev.sluice.projection.view;

import dev.sluice.events.effective.Keys;
import org.jspecify.annotations.Nullable;

/** What an effective record stands under: a domain's name, and for a mailbox its local part too. */
record Name(String domain, @Nullable String local) {
    String key() {
        return local == null ? Keys.DOMAIN_PREFIX + domain : Keys.MAILBOX_PREFIX + local + "@" + domain;
    }
}
