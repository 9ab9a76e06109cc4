package dev.sluice.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Many records in one outbox row. A row for each would be half of an import's work in
 * PostgreSQL. The bytes are each key and value in UTF-8 after its length, which is -1 for a tombstone's value.
 */
final class Bundle {
    /** Shorter runs gain little. */
    private static final int FEWEST = 50;

    private static final int ABSENT = -1;

    record KeyAndValue(String key, @Nullable String value) {}

    private Bundle() {}

    /** Cuts records into runs, in their order. A run is either one bundle, or rows of their own. */
    static List<List<OutboxRecord>> runs(List<OutboxRecord> records) {
        List<List<OutboxRecord>> runs = new ArrayList<>();
        int taken = 0;
        int start = 0;
        for (int end = 1; end <= records.size(); end++) {
            if (end == records.size() || !alike(records.get(start), records.get(end))) {
                if (end - start >= FEWEST) {
                    runs.add(records.subList(taken, start));
                    runs.add(records.subList(start, end));
                    taken = end;
                }
                start = end;
            }
        }
        runs.add(records.subList(taken, records.size()));
        runs.removeIf(List::isEmpty);
        return runs;
    }

    static boolean suits(List<OutboxRecord> run) {
        return run.size() >= FEWEST && run.stream().allMatch(record -> alike(run.get(0), record));
    }

    /** The row's partition for the records' one, and the other way round. */
    static int flip(int partition) {
        return -1 - partition;
    }

    static byte[] pack(List<OutboxRecord> run) {
        List<byte @Nullable []> parts = new ArrayList<>();
        for (OutboxRecord record : run) {
            parts.add(record.key().getBytes(UTF_8));
            parts.add(record.value() == null ? null : record.value().getBytes(UTF_8));
        }
        ByteBuffer bytes = ByteBuffer.allocate(parts.stream()
                .mapToInt(part -> Integer.BYTES + (part == null ? 0 : part.length))
                .sum());
        for (byte[] part : parts) {
            if (part == null) {
                bytes.putInt(ABSENT);
            } else {
                bytes.putInt(part.length).put(part);
            }
        }
        return bytes.array();
    }

    static List<KeyAndValue> unpack(byte[] bundle) {
        ByteBuffer bytes = ByteBuffer.wrap(bundle);
        List<KeyAndValue> records = new ArrayList<>();
        while (bytes.hasRemaining()) {
            records.add(new KeyAndValue(Objects.requireNonNull(text(bytes)), text(bytes)));
        }
        return records;
    }

    private static @Nullable String text(ByteBuffer bytes) {
        int length = bytes.getInt();
        if (length == ABSENT) {
            return null;
        }
        int start = bytes.position();
        bytes.position(start + length);
        return new String(bytes.array(), bytes.arrayOffset() + start, length, UTF_8);
    }

    /** The relay bounds the records that overtake by counting rows, so those are never bundled. */
    private static boolean alike(OutboxRecord one, OutboxRecord other) {
        return !one.overtakes()
                && !other.overtakes()
                && one.partition() == other.partition()
                && one.topic().equals(other.topic())
                && Objects.equals(one.lane(), other.lane())
                && one.headers().equals(other.headers());
    }
}
