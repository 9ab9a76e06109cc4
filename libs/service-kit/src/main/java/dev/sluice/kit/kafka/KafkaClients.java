package dev.sluice.kit.kafka;

import dev.sluice.kit.db.Sql;
import io.smallrye.common.annotation.Identifier;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Makes the Kafka clients that a service owns itself, from the same {@code kafka.*} settings as its channels. */
@Singleton
public class KafkaClients {
    private final Map<String, Object> settings;
    private final String service;

    KafkaClients(
            @Identifier("default-kafka-broker") Map<String, Object> settings,
            @ConfigProperty(name = "quarkus.application.name") String service) {
        this.settings = settings;
        this.service = service;
    }

    /** All replicas of a service share one transactional id, so that the newest producer fences the others. */
    public Producer<String, String> transactionalProducer(Duration timeout) {
        int millis = (int) timeout.toMillis();
        return new KafkaProducer<>(
                with(Map.of(
                        "transactional.id",
                        "sluice-" + service,
                        "acks",
                        "all",
                        "linger.ms",
                        0,
                        "retry.backoff.ms",
                        5,
                        "batch.size",
                        256 * 1024,
                        "compression.type",
                        "lz4",
                        "max.block.ms",
                        millis,
                        "request.timeout.ms",
                        millis / 2,
                        "delivery.timeout.ms",
                        millis,
                        "transaction.timeout.ms",
                        millis)),
                new StringSerializer(),
                new StringSerializer());
    }

    /** For a service that has no outbox, and writes only what may be lost. */
    public Producer<String, String> producer(Duration timeout) {
        int millis = (int) timeout.toMillis();
        return new KafkaProducer<>(
                with(Map.of(
                        "enable.idempotence",
                        false,
                        "max.block.ms",
                        millis,
                        "request.timeout.ms",
                        millis / 2,
                        "delivery.timeout.ms",
                        millis)),
                new StringSerializer(),
                new StringSerializer());
    }

    /** A consumer that belongs to no group. It reads uncommitted records too, since the projection and edge nodes may have applied them. */
    public KafkaConsumer<String, byte[]> reader() {
        return new KafkaConsumer<>(
                with(Map.of(
                        "isolation.level",
                        "read_uncommitted",
                        "enable.auto.commit",
                        false,
                        "allow.auto.create.topics",
                        false,
                        "max.poll.records",
                        Sql.CHUNK,
                        "auto.offset.reset",
                        "earliest")),
                new StringDeserializer(),
                new ByteArrayDeserializer());
    }

    public Admin admin() {
        return Admin.create(with(Map.of("default.api.timeout.ms", 5000, "request.timeout.ms", 5000)));
    }

    private Map<String, Object> with(Map<String, Object> own) {
        Map<String, Object> all = new HashMap<>(settings);
        all.putAll(own);
        return all;
    }
}
