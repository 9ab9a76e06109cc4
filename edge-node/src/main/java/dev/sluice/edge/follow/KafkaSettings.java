package dev.sluice.edge.follow;

import io.smallrye.common.annotation.Identifier;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;

/** The settings that reach every Kafka client: all {@code kafka.*} properties. */
@Singleton
public final class KafkaSettings {
    private final Map<String, Object> shared;

    KafkaSettings(@Identifier("default-kafka-broker") Map<String, Object> shared) {
        this.shared = shared;
    }

    /** The operator's settings over {@code defaults}, and {@code fixed} over both. */
    public Map<String, Object> with(Map<String, ?> defaults, Map<String, ?> fixed) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.put("bootstrap.servers", "localhost:9092");
        settings.put("enable.metrics.push", false);
        settings.putAll(shared);
        // Quarkus adds a group id. The node reads without a group, and so needs no right to one.
        settings.remove("group.id");
        settings.putAll(fixed);
        return settings;
    }
}
