package dev.sluice.store.outbox;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.DeadLetter;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Diverts unreadable Kafka records to the dead-letter topic, so that they do not stop their consumer. */
@Singleton
public class DeadLetters {
    private static final Logger LOG = Logger.getLogger(DeadLetters.class);
    private static final int KEPT_BYTES = 64 * 1024;

    private final String service;
    private final Counter counter;

    /** A record that could be read. */
    public record Received(String topic, int partition, long offset, InputEvent event) {}

    /** One batch: what could be read, and the dead letters to append to the outbox for the rest. */
    public record ReadBatch(List<Received> readable, List<OutboxRecord> letters) {}

    DeadLetters(@ConfigProperty(name = "quarkus.application.name") String service, MeterRegistry registry) {
        this.service = service;
        this.counter = registry.counter("sluice.dead.letters");
    }

    // Makes the counter exist from the start, so that an alert sees its first rise.
    void start(@Observes StartupEvent event) {}

    public ReadBatch read(Iterable<ConsumerRecord<String, byte[]>> records) {
        ReadBatch batch = new ReadBatch(new ArrayList<>(), new ArrayList<>());
        for (ConsumerRecord<String, byte[]> record : records) {
            try {
                batch.readable()
                        .add(new Received(
                                record.topic(),
                                record.partition(),
                                record.offset(),
                                InputEvent.read(record.key(), record.value())));
            } catch (InvalidValue e) {
                batch.letters().add(letter(record, String.valueOf(e.getMessage())));
            }
        }
        return batch;
    }

    /** Counts and logs one bad record, and returns its dead letter. */
    public OutboxRecord letter(ConsumerRecord<String, byte[]> record, String reason) {
        String origin = record.topic() + ":" + record.partition() + ":" + record.offset();
        LOG.warnf("Record %s goes to the dead letters: %s", origin, Typed.shortened(reason));
        counter.increment();
        byte[] value = record.value();
        DeadLetter letter = new DeadLetter(
                DeadLetter.SCHEMA,
                Instant.now(),
                service,
                record.topic(),
                record.partition(),
                record.offset(),
                record.key() == null ? null : Typed.shortened(record.key()),
                value == null
                        ? null
                        : Base64.getEncoder().encodeToString(Arrays.copyOf(value, Math.min(value.length, KEPT_BYTES))),
                Typed.shortened(reason));
        return new OutboxRecord(Topics.DEAD_LETTERS, 0, origin, Json.write(letter));
    }
}
