package dev.sluice.store.outbox;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Kafka record that waits in the outbox. One with no value is a tombstone. */
public record OutboxRecord(
        String topic, int partition, String key, @Nullable String value, Map<String, String> headers) {
    public OutboxRecord(String topic, int partition, String key, @Nullable String value) {
        this(topic, partition, key, value, Map.of());
    }
}
