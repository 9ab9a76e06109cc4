package dev.sluice.trace.follow;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.Typed;
import dev.sluice.events.message.MailText;
import dev.sluice.events.topic.DeadLetter;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.kafka.KafkaClients;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/**
 * Reports records that cannot be used, so that they do not stop their consumer. A dead letter from here says where the
 * record is and holds none of it, since dead letters are kept longer than subjects may be.
 */
@Startup
@Singleton
class Rejects {
    private static final Logger LOG = Logger.getLogger(Rejects.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final KafkaClients kafka;
    private final Counter counter;

    Rejects(KafkaClients kafka, MeterRegistry metrics) {
        this.kafka = kafka;
        this.counter = metrics.counter("sluice.dead.letters");
    }

    /** Reads the records and applies those that can be read. When {@link Retry} gives up, it finds the one that is why. */
    <T> void apply(
            List<ConsumerRecord<String, byte[]>> records,
            Function<ConsumerRecord<String, byte[]>, T> reader,
            Consumer<List<T>> work) {
        List<DeadLetter> letters = new ArrayList<>();
        List<Read<T>> readable = new ArrayList<>(records.size());
        for (ConsumerRecord<String, byte[]> record : records) {
            try {
                readable.add(new Read<>(record, reader.apply(record)));
            } catch (RuntimeException e) {
                letters.add(letter(record, e));
            }
        }
        isolate(readable, work, letters);
        if (!letters.isEmpty()) {
            send(letters);
        }
    }

    private record Read<T>(ConsumerRecord<String, byte[]> record, T value) {}

    private static <T> void isolate(List<Read<T>> batch, Consumer<List<T>> work, List<DeadLetter> letters) {
        try {
            if (!batch.isEmpty()) {
                work.accept(batch.stream().map(Read::value).toList());
            }
        } catch (Retry.GaveUp e) {
            if (batch.size() == 1) {
                letters.add(letter(batch.get(0).record(), e));
            } else {
                isolate(batch.subList(0, batch.size() / 2), work, letters);
                isolate(batch.subList(batch.size() / 2, batch.size()), work, letters);
            }
        }
    }

    private static DeadLetter letter(ConsumerRecord<String, byte[]> record, RuntimeException cause) {
        return new DeadLetter(
                DeadLetter.SCHEMA,
                Instant.now(),
                "trace-service",
                record.topic(),
                record.partition(),
                record.offset(),
                record.key() == null ? null : Typed.shortened(record.key()),
                null,
                requireNonNullElse(MailText.line(cause.getMessage(), 200), "it cannot be read"));
    }

    private void send(List<DeadLetter> letters) {
        counter.increment(letters.size());
        LOG.warnf(
                "%d records go to the dead letters. The first is %s: %s",
                letters.size(), origin(letters.get(0)), letters.get(0).reason());
        try (Producer<String, String> producer = kafka.producer(PATIENCE)) {
            for (DeadLetter letter : letters) {
                producer.send(new ProducerRecord<>(Topics.DEAD_LETTERS, origin(letter), Json.write(letter)))
                        .get();
            }
        } catch (ExecutionException | KafkaException e) {
            LOG.warnf("Cannot write to %s: %s", Topics.DEAD_LETTERS, e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static String origin(DeadLetter letter) {
        return letter.topic() + ":" + letter.partition() + ":" + letter.offset();
    }
}
