package dev.sluice.events.topic;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record that a service could not read, and where it was.
 *
 * @param value the record's first 64 KiB in Base64; absent when it had no value
 */
public record DeadLetter(
        int schema,
        Instant time,
        String service,
        String topic,
        int partition,
        long offset,
        @Nullable String key,
        @Nullable String value,
        String reason) {
    public static final int SCHEMA = 1;
}
