package dev.sluice.edge.follow;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.topic.Json;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The unreadable records that are still the last of their key. A later version of the node may be able to read them. */
final class Skipped {
    private static final int MOST_KEPT = 100;
    private static final int LARGEST_KEPT = 16 * 1024;

    /** An empty value stands for a tombstone. */
    final Map<String, byte[]> records;

    /** Some are not here: they were too many or too large to keep, or were read only in part. */
    boolean overflowed;

    /** The keys of the skipped records that are not corrupt, and so come from a later version of Sluice. */
    private final Set<String> newer = new HashSet<>();

    Skipped(Map<String, byte[]> records, boolean overflowed) {
        this.records = new LinkedHashMap<>();
        this.overflowed = overflowed;
        records.forEach((key, value) -> add(key, value.length == 0 ? null : value));
    }

    static Skipped none() {
        return new Skipped(Map.of(), false);
    }

    void add(String key, byte @Nullable [] value) {
        if (value != null && value.length == 0) {
            return;
        }
        if (value != null && isNewer(value)) {
            newer.add(key);
        }
        if (records.size() >= MOST_KEPT || key.length() + (value == null ? 0 : value.length) > LARGEST_KEPT) {
            overflowed = true;
        } else {
            records.put(key, value == null ? new byte[0] : value);
        }
    }

    void supersede(String key) {
        if (!records.isEmpty() || !newer.isEmpty()) {
            records.remove(key);
            newer.remove(key);
        }
    }

    /** Whether the view lacks part of a real change, so that the node must not report any change as applied. */
    boolean hasNewer() {
        return !newer.isEmpty();
    }

    boolean mayBeReadableNow() {
        return overflowed
                || records.entrySet().stream().anyMatch(record -> isReadable(record.getKey(), record.getValue()));
    }

    Skipped copy() {
        return new Skipped(records, overflowed);
    }

    private static boolean isNewer(byte[] value) {
        try {
            return Json.read(value, JsonNode.class).path("schema").asInt() > EffectiveRecord.SCHEMA;
        } catch (InvalidValue corrupt) {
            return false;
        }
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
