package dev.sluice.edge.follow;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.events.effective.NodeProgress;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jboss.logging.Logger;

/** Publishes this node's position to the nodes topic: at once when that changes, and as a heartbeat. */
@Singleton
final class Reporter {
    private static final Logger LOG = Logger.getLogger(Reporter.class);
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);
    /** Each report costs Kafka and the projection a write to disk, so a busy node reports less often than it moves. */
    private static final Duration LEAST_GAP = Duration.ofMillis(100);

    private static final Duration RETRY = Duration.ofSeconds(1);

    private final KafkaSettings kafka;
    private final ServedView served;
    private final SelfChecks checks;
    private final String node;
    private final Semaphore news = new Semaphore(0);
    private final Thread thread = new Thread(this::run, "sluice-reporter");
    private volatile boolean stopping;
    private boolean failureLogged;

    Reporter(KafkaSettings kafka, ServedView served, DataFolder folder, SelfChecks checks) {
        this.checks = checks;
        this.kafka = kafka;
        this.served = served;
        this.node = folder.nodeId();
    }

    void start() {
        LOG.infof("This is the edge node %s", node);
        thread.start();
    }

    void wake() {
        if (news.availablePermits() == 0) {
            news.release();
        }
    }

    void stop() throws InterruptedException {
        stopping = true;
        thread.interrupt();
        thread.join();
    }

    private void run() {
        try {
            while (!stopping) {
                connectAndReport();
                Thread.sleep(RETRY.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void connectAndReport() throws InterruptedException {
        // Only the newest report matters, so one that fails is not retried but replaced.
        Map<String, Object> settings = kafka.with(
                Map.of(),
                Map.of(
                        "enable.idempotence",
                        false,
                        "acks",
                        "1",
                        "retries",
                        0,
                        "linger.ms",
                        0,
                        "max.block.ms",
                        3000,
                        "request.timeout.ms",
                        3000,
                        "delivery.timeout.ms",
                        3000));
        KafkaProducer<String, String> producer = null;
        try {
            producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
            report(producer);
        } catch (ExecutionException | KafkaException e) {
            if (!failureLogged && !stopping) {
                LOG.warnf("Cannot write to %s, and will keep trying: %s", Topics.NODES, e.getMessage());
            }
            failureLogged = true;
        } finally {
            if (producer != null) {
                close(producer);
            }
        }
    }

    private void report(KafkaProducer<String, String> producer) throws InterruptedException, ExecutionException {
        NodeProgress sent = null;
        while (!stopping) {
            NodeProgress now = progress();
            if (sent == null
                    || now.position() != sent.position()
                    || !Objects.equals(now.checks(), sent.checks())
                    || !Objects.equals(now.generation(), sent.generation())
                    || Duration.between(sent.time(), now.time()).abs().compareTo(HEARTBEAT) >= 0) {
                producer.send(new ProducerRecord<>(Topics.NODES, node, Json.write(now)))
                        .get();
                sent = now;
                failureLogged = false;
                Thread.sleep(LEAST_GAP.toMillis());
            }
            if (news.tryAcquire(RETRY.toMillis(), TimeUnit.MILLISECONDS)) {
                news.drainPermits();
            }
        }
    }

    private NodeProgress progress() {
        ServedView.State state = served.state();
        return new NodeProgress(
                NodeProgress.SCHEMA,
                node,
                Instant.now(),
                state == null ? null : state.generation(),
                state == null ? 0 : state.position(),
                checks.latest());
    }

    private static void close(KafkaProducer<String, String> producer) {
        try {
            producer.close(Duration.ZERO);
        } catch (KafkaException interruptedByStop) {
            LOG.debug("The producer closed untidily", interruptedByStop);
        }
    }
}
