package dev.sluice.events.message;

import java.time.Instant;
import java.util.UUID;

/** The ids of recorded messages: UUIDs of version 7, which start with their time and so sort by it. */
public final class MessageIds {
    private static final long VERSION = 0x7000;
    private static final long VARIANT = Long.MIN_VALUE;
    private static final long LAST_MILLI = (1L << 48) - 1;

    private MessageIds() {}

    /** Of {@code origin} 12 bits count, and of {@code number} 62. Together they must be unique within a millisecond. */
    public static UUID of(Instant time, int origin, long number) {
        return new UUID(time.toEpochMilli() << 16 | VERSION | (origin & 0xfff), VARIANT | (number & (-1L >>> 2)));
    }

    public static Instant timeOf(UUID id) {
        return Instant.ofEpochMilli(id.getMostSignificantBits() >>> 16);
    }

    /** Above the ids of all earlier messages and below all others, as PostgreSQL sorts them. */
    public static UUID boundary(Instant time) {
        long millis = time.plusNanos(999_999).toEpochMilli();
        return new UUID(Math.max(0, Math.min(millis, LAST_MILLI)) << 16, 0);
    }
}
