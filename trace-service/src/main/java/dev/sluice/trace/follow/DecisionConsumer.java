package dev.sluice.trace.follow;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.Watchdog;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.kafka.TopicCheck;
import dev.sluice.trace.store.MessageStore;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.common.annotation.Blocking;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;

/** Stores the decisions topic. A batch's offsets are committed only after its transaction. */
@Startup
@Singleton
class DecisionConsumer {
    private static final Logger LOG = Logger.getLogger(DecisionConsumer.class);
    private static final String JOB = "store messages";

    /** A node whose clock is further ahead would make partitions without end, and stay on top of every search. */
    private static final Duration FURTHEST_AHEAD = Duration.ofDays(1);

    private final MessageStore store;
    private final Rejects rejects;
    private final Retry retry;
    private final Watchdog watchdog;
    private final TopicCheck topics;
    private final Counter stored;
    private final Counter skipped;
    private final AtomicLong oldestInHand = new AtomicLong(Long.MAX_VALUE);
    private volatile boolean topicChecked;
    private volatile boolean absenceLogged;

    DecisionConsumer(
            MessageStore store,
            Rejects rejects,
            Retry retry,
            Watchdog watchdog,
            @Readiness TopicCheck topics,
            MeterRegistry metrics) {
        this.store = store;
        this.rejects = rejects;
        this.retry = retry;
        this.watchdog = watchdog;
        this.topics = topics;
        this.stored = metrics.counter("sluice.trace.stored");
        this.skipped = metrics.counter("sluice.trace.skipped");
        metrics.gauge(
                "sluice.trace.lag.seconds",
                oldestInHand,
                oldest -> Math.max(0, (System.currentTimeMillis() - oldest.get()) / 1000.0));
    }

    @Incoming("decisions")
    @Blocking
    void consume(ConsumerRecords<String, byte[]> records) {
        List<ConsumerRecord<String, byte[]>> batch =
                StreamSupport.stream(records.spliterator(), false).toList();
        oldestInHand.set(
                batch.stream().mapToLong(ConsumerRecord::timestamp).min().orElse(Long.MAX_VALUE));
        watchdog.runVital(JOB, () -> apply(batch));
        oldestInHand.set(Long.MAX_VALUE);
    }

    void apply(List<ConsumerRecord<String, byte[]>> batch) {
        rejects.apply(batch, DecisionConsumer::read, records -> {
            long added = retry.untilDone(JOB, store.storing(records));
            stored.increment((double) added);
            skipped.increment((double) (records.size() - added));
        });
    }

    @Scheduled(
            every = "10s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void checkTopic() throws InterruptedException {
        try {
            if (!topicChecked) {
                topics.verify(List.of(Topics.DECISIONS));
                topicChecked = true;
            }
        } catch (ExecutionException | KafkaException | IllegalStateException e) {
            if (!absenceLogged) {
                LOG.warnf("Cannot use %s yet, and will keep trying: %s", Topics.DECISIONS, e.getMessage());
            }
            absenceLogged = true;
        }
    }

    private static DecisionRecord read(ConsumerRecord<String, byte[]> record) {
        if (record.value() == null) {
            throw new InvalidValue("the record has no value");
        }
        DecisionRecord decision = Json.read(record.value(), DecisionRecord.class);
        if (decision.time().isAfter(Instant.now().plus(FURTHEST_AHEAD))) {
            throw new InvalidValue("its time, %s, is over a day ahead: check the clock of the node %s"
                    .formatted(decision.time(), decision.node()));
        }
        return decision;
    }
}
