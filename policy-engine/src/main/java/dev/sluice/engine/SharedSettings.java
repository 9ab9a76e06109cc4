package dev.sluice.engine;

import dev.sluice.events.effective.DomainRecord;
import org.jspecify.annotations.Nullable;

/** Lets domains with equal settings hold one copy of them. Most domains have their provider's. Not thread-safe. */
final class SharedSettings {
    private final @Nullable Object[] recent = new Object[1024];

    DomainRecord in(DomainRecord domain) {
        return new DomainRecord(
                domain.schema(),
                domain.name(),
                domain.id(),
                domain.accountId(),
                share(domain.threshold()),
                share(domain.filter()),
                share(domain.spamAction()),
                share(domain.quarantine()),
                domain.discard(),
                domain.hold(),
                domain.attachments(),
                domain.observe());
    }

    @SuppressWarnings("unchecked") // Equal records are of one class.
    private <T extends Record> T share(T settings) {
        int slot = Math.floorMod(settings.hashCode(), recent.length);
        Object held = recent[slot];
        if (held != null && held.equals(settings)) {
            return (T) held;
        }
        recent[slot] = settings;
        return settings;
    }
}
