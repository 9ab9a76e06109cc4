package dev.sluice.projection.view;

import dev.sluice.events.effective.DomainRecord;
import dev.sluice.events.effective.Keys;
import org.jspecify.annotations.Nullable;

/** The name in an effective record's key: a domain, and for a mailbox its local part too. */
record RecordName(String domain, @Nullable String local) {
    static final RecordName PROVIDER = new RecordName(DomainRecord.PROVIDER.value(), null);

    String key() {
        return local == null ? Keys.DOMAIN_PREFIX + domain : Keys.MAILBOX_PREFIX + local + "@" + domain;
    }
}
