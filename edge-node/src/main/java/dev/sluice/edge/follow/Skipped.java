package dev.sluice.edge.follow;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The unreadable records that are still the last of their key. A later version of the node may be able to read them. */
final class Skipped {
    private static final int MOST_KEPT = 100;
    private static final int LARGEST_KEPT = 16 * 1024;

    /** An empty value stands for a tombstone. */
    final Map<String, byte[]> records;

    /** Some were too many or too large to keep. */
    boolean overflowed;

    Skipped(Map<String, byte[]> records, boolean overflowed) {
        this.records = new LinkedHashMap<>(records);
        this.overflowed = overflowed;
    }

    static Skipped none() {
        return new Skipped(Map.of(), false);
    }

    void add(String key, byte @Nullable [] value) {
        if (value != null && value.length == 0) {
            return;
        }
        if (records.size() >= MOST_KEPT || key.length() + (value == null ? 0 : value.length) > LARGEST_KEPT) {
            overflowed = true;
        } else {
            records.put(key, value == null ? new byte[0] : value);
        }
    }

    void supersede(String key) {
        if (!records.isEmpty()) {
            records.remove(key);
        }
    }

    boolean mayBeReadableNow() {
        return overflowed
                || records.entrySet().stream().anyMatch(record -> isReadable(record.getKey(), record.getValue()));
    }

    Skipped copy() {
        return new Skipped(records, overflowed);
    }

    private static boolean isReadable(String key, byte[] value) {
        try {
            EffectiveRecord record = value.length == 0 ? EntryRecord.ofKey(key) : EffectiveRecord.read(key, value);
            return record.key().equals(key);
        } catch (InvalidValue stillUnreadable) {
            return false;
        }
    }
}
