package dev.sluice.edge.log;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.edge.follow.KafkaSettings;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jboss.logging.Logger;

/** Sends the unsent records to Kafka, on a thread of its own, and keeps trying through any failure. */
final class Publisher {
    private static final Logger LOG = Logger.getLogger(Publisher.class);
    private static final Duration IDLE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(8);
    private static final Duration LAST_TRY = Duration.ofSeconds(3);
    private static final int TIMEOUT_MILLIS = 10_000;

    private final KafkaSettings kafka;
    private final Unsent unsent;
    private final Counter sent;
    private final Thread thread = new Thread(this::run, "sluice-log-publisher");
    private volatile boolean stopping;
    private volatile boolean failing;

    Publisher(KafkaSettings kafka, Unsent unsent, MeterRegistry metrics) {
        this.kafka = kafka;
        this.unsent = unsent;
        this.sent = Counter.builder("sluice.edge.log.sent")
                .description("Records of the message log that Kafka has taken")
                .register(metrics);
        Gauge.builder("sluice.edge.log.failing", () -> failing ? 1 : 0)
                .description("1 while Kafka does not take the message log's records")
                .register(metrics);
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Gives Kafka a moment to take the rest. What it does not take stays on disk. */
    void stop() throws InterruptedException {
        stopping = true;
        if (!failing && unsent.bytes() > 0) {
            thread.join(LAST_TRY.toMillis());
        }
    }

    private void run() {
        try {
            for (long pause = IDLE.toMillis(); !stopping || unsent.bytes() > 0; ) {
                try {
                    if (unsent.oldest(IDLE).isPresent()) {
                        connectAndSend();
                    }
                } catch (ExecutionException | IOException | RuntimeException e) {
                    pause = failing ? Math.min(2 * pause, LONGEST_PAUSE.toMillis()) : IDLE.toMillis();
                    failed(e);
                    Thread.sleep(pause);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void failed(Exception failure) {
        if (!failing) {
            LOG.warnf(
                    "Cannot write to %s. Mail goes on, and its records wait on disk: %s",
                    Topics.DECISIONS, requireNonNullElse(failure.getCause(), failure));
        }
        failing = true;
    }

    private void connectAndSend() throws ExecutionException, InterruptedException, IOException {
        requireTopic();
        // Repeats are harmless, since a record has its id. A batch that fails is sent again from the disk.
        Map<String, Object> settings = kafka.with(
                Map.of("compression.type", "lz4", "batch.size", 256 * 1024, "buffer.memory", 8 << 20),
                Map.of(
                        "enable.idempotence",
                        false,
                        "acks",
                        "all",
                        "linger.ms",
                        1000,
                        "max.block.ms",
                        TIMEOUT_MILLIS,
                        "request.timeout.ms",
                        TIMEOUT_MILLIS / 2,
                        "delivery.timeout.ms",
                        TIMEOUT_MILLIS));
        Producer<String, byte[]> producer =
                new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
        try {
            while (!stopping || unsent.bytes() > 0) {
                Optional<Unsent.Batch> batch = unsent.oldest(IDLE);
                if (batch.isPresent()) {
                    send(producer, batch.get());
                }
            }
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    /** A producer would have some brokers create the topic, with their own retention. */
    private void requireTopic() throws ExecutionException, InterruptedException {
        Admin admin = Admin.create(kafka.with(
                Map.of(),
                Map.of("default.api.timeout.ms", TIMEOUT_MILLIS / 2, "request.timeout.ms", TIMEOUT_MILLIS / 2)));
        try {
            admin.describeTopics(List.of(Topics.DECISIONS)).allTopicNames().get();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void send(Producer<String, byte[]> producer, Unsent.Batch batch)
            throws ExecutionException, InterruptedException, IOException {
        List<Future<RecordMetadata>> receipts = new ArrayList<>();
        for (Unsent.Entry entry : batch.entries()) {
            Future<RecordMetadata> receipt = producer.send(new ProducerRecord<>(
                    Topics.DECISIONS, Scope.domain(entry.domainId()).toString(), entry.json()));
            // One that failed at once has waited for its time-out, and so would each of the rest.
            if (receipt.isDone()) {
                receipt.get();
            }
            receipts.add(receipt);
        }
        producer.flush();
        for (Future<RecordMetadata> receipt : receipts) {
            receipt.get();
        }
        unsent.taken(batch);
        sent.increment(receipts.size());
        if (failing && !receipts.isEmpty()) {
            LOG.infof("Writing to %s again", Topics.DECISIONS);
            failing = false;
        }
    }
}
