package dev.sluice.outbox;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.DeadLetter;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.Watchdog;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Retry;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.trace.SpanKind;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Diverts unreadable or unusable Kafka records to the dead-letter topic, so that they do not stop their consumer. */
@Singleton
public class DeadLetters {
    private static final Logger LOG = Logger.getLogger(DeadLetters.class);
    private static final int KEPT_BYTES = 64 * 1024;

    private final String service;
    private final Counter counter;
    private final Retry retry;
    private final Watchdog watchdog;
    private final Database database;
    private final Outbox outbox;
    private final WriteTraces traces;

    /** A record that could be read. */
    public record Received(String topic, int partition, long offset, InputEvent event) {}

    /** One batch: what could be read, and the dead letters to append to the outbox for the rest. */
    public record ReadBatch(List<Received> readable, List<OutboxRecord> letters) {}

    DeadLetters(
            @ConfigProperty(name = "quarkus.application.name") String service,
            MeterRegistry registry,
            Retry retry,
            Watchdog watchdog,
            Database database,
            Outbox outbox,
            WriteTraces traces) {
        this.traces = traces;
        this.retry = retry;
        this.watchdog = watchdog;
        this.service = service;
        this.counter = registry.counter("sluice.dead.letters");
        this.database = database;
        this.outbox = outbox;
    }

    // Makes the counter exist from the start, so that an alert sees its first rise.
    void start(@Observes StartupEvent event) {}

    /** Handles one batch of a Kafka channel, as {@link #isolate} does. A failure ends the channel, and so fails liveness. */
    public void consume(
            String job,
            Iterable<ConsumerRecord<String, byte[]>> records,
            Consumer<List<ConsumerRecord<String, byte[]>>> apply) {
        List<ConsumerRecord<String, byte[]>> batch =
                StreamSupport.stream(records.spliterator(), false).toList();
        try (WriteTraces.Spans spans =
                traces.start(job, SpanKind.CONSUMER, batch.stream().map(ConsumerRecord::headers))) {
            watchdog.runVital(job, () -> isolate(batch, apply));
            spans.succeeded();
        }
    }

    /**
     * Applies records in order. When {@link Retry} gives up on some, it applies each half, until the record that causes
     * it is alone and goes to the dead letters.
     */
    public void isolate(
            List<ConsumerRecord<String, byte[]>> records, Consumer<List<ConsumerRecord<String, byte[]>>> apply) {
        try {
            apply.accept(records);
        } catch (Retry.GaveUp e) {
            if (records.size() > 1) {
                isolate(records.subList(0, records.size() / 2), apply);
                isolate(records.subList(records.size() / 2, records.size()), apply);
            } else {
                LOG.error("A record cannot be applied", e.getCause());
                List<OutboxRecord> letters = records.stream()
                        .map(record -> letter(record, String.valueOf(e.getMessage())))
                        .toList();
                retry.untilDone("store a dead letter", () -> database.transaction(tx -> outbox.append(tx, letters)));
            }
        }
    }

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
