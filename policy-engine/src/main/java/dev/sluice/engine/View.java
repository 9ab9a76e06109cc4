package dev.sluice.engine;

import dev.sluice.engine.list.EntryIndex;
import dev.sluice.engine.saved.SavedEntry;
import dev.sluice.engine.saved.SavedView;
import dev.sluice.engine.sender.Origin;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.list.Kind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The whole effective view in memory, indexed for decisions. Any number of threads may ask while another applies
 * records; each answer comes from the state between two records.
 */
public final class View {
    private final StampedLock lock = new StampedLock();
    private final Map<String, EffectiveRecord> domains = new HashMap<>();
    private final Map<String, EffectiveRecord> mailboxes = new HashMap<>();
    private final EntryIndex entries = new EntryIndex();
    private final Directory directory = new Directory() {
        @Override
        @Nullable
        EffectiveRecord domain(String name) {
            return domains.get(name);
        }

        @Override
        @Nullable
        EffectiveRecord mailbox(String address) {
            return mailboxes.get(address);
        }
    };

    /** Adds the record, or replaces the one with its key. {@link ViewComplete} is for the reader and changes nothing. */
    public void put(EffectiveRecord record) {
        write(() -> {
            if (record instanceof EntryRecord entry) {
                entries.put(entry);
            } else {
                setByName(record.key(), record);
            }
        });
    }

    /** As {@link #put}, but quicker. */
    public void restore(SavedEntry entry) {
        write(() -> entries.put(entry));
    }

    /** Applies a tombstone. Throws {@link InvalidValue} for an entry's key that does not parse. */
    public void remove(String key) {
        if (key.startsWith(Keys.ENTRY_PREFIX)) {
            EntryRecord entry = EntryRecord.ofKey(key);
            write(() -> entries.remove(entry));
        } else {
            write(() -> setByName(key, null));
        }
    }

    /** Entries that expire at or before {@code now} do not count. */
    public Decision decide(Mail mail, Instant now) {
        Origin origin = mail.origin();
        return read(() -> {
            Policy policy = directory.resolve(mail.recipient());
            return policy == null
                    ? Decision.UNKNOWN_RECIPIENT
                    : Rules.decide(policy, entries.winner(policy.place().chain(), origin, now), mail.score());
        });
    }

    /** Empty for a domain that is not hosted. */
    public Optional<Policy> policy(String recipient) {
        return read(() -> Optional.ofNullable(directory.resolve(recipient)));
    }

    public Optional<PolicyReport> report(String recipient) {
        return read(() -> Optional.ofNullable(directory.resolve(recipient))
                .map(policy -> policy.report(
                        scope -> new ListSize(entries.count(scope, Kind.ALLOW), entries.count(scope, Kind.BLOCK)))));
    }

    /** How many records the view holds. */
    public long size() {
        return read(() -> domains.size() + mailboxes.size() + entries.size());
    }

    /**
     * The records as they are now, to be read later on any thread while the view moves on. The call copies only
     * references. An entry's spelling is not kept, and comes back as its canonical pattern.
     */
    public Stream<EffectiveRecord> records() {
        SavedView saved = save();
        return Stream.concat(saved.directory().stream(), saved.entries().map(SavedEntry::toRecord));
    }

    /** The same in two parts, for a program that stores the view: entries go back through {@link #restore}. */
    public SavedView save() {
        return read(() -> {
            List<EffectiveRecord> named = new ArrayList<>(domains.values());
            named.addAll(mailboxes.values());
            return new SavedView(named, entries.save());
        });
    }

    private void setByName(String key, @Nullable EffectiveRecord record) {
        if (key.startsWith(Keys.DOMAIN_PREFIX)) {
            domains.compute(key.substring(Keys.DOMAIN_PREFIX.length()), (name, old) -> record);
        } else if (key.startsWith(Keys.MAILBOX_PREFIX)) {
            mailboxes.compute(key.substring(Keys.MAILBOX_PREFIX.length()), (name, old) -> record);
        }
    }

    private <T> T read(Supplier<T> reader) {
        long stamp = lock.readLock();
        try {
            return reader.get();
        } finally {
            lock.unlockRead(stamp);
        }
    }

    private void write(Runnable writer) {
        long stamp = lock.writeLock();
        try {
            writer.run();
        } finally {
            lock.unlockWrite(stamp);
        }
    }
}
