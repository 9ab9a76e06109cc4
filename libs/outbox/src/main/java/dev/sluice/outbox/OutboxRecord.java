package dev.sluice.outbox;

import dev.sluice.events.scope.Scope;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka record that waits in the outbox. One with no value is a tombstone.
 *
 * @param lane whose order it keeps; with none, no later record is sent before it
 * @param overtakes whether it may be sent before the earlier records of other lanes
 */
public record OutboxRecord(
        String topic,
        int partition,
        String key,
        @Nullable String value,
        Map<String, String> headers,
        @Nullable Scope lane,
        boolean overtakes) {
    public OutboxRecord(String topic, int partition, String key, @Nullable String value, Map<String, String> headers) {
        this(topic, partition, key, value, headers, null, false);
    }

    public OutboxRecord(String topic, int partition, String key, @Nullable String value) {
        this(topic, partition, key, value, Map.of());
    }
}
