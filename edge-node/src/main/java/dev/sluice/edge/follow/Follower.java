package dev.sluice.edge.follow;

import static java.util.Objects.requireNonNull;

import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.events.topic.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the served view up to date with the effective topic. When the topic must be read again from its start, the old
 * view is served while a new one is built beside it, and is replaced only by a complete one. When the heap is full
 * the follower waits where it is, so that the node goes on answering and reads nothing twice.
 */
@Liveness
@Singleton
final class Follower implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(Follower.class);
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(3);
    private static final Duration RETRY = Duration.ofMillis(500);
    private static final Duration HEAP_RECHECK = Duration.ofMinutes(1);
    private static final Duration SHUTDOWN_LIMIT = Duration.ofSeconds(20);

    private final KafkaSettings kafka;
    private final ServedView served;
    private final Applier applier;
    private final Heap heap;
    private final Snapshots snapshots;
    private final Reporter reporter;
    private final Duration maxResumeAge;
    private final Duration stuckAfter;
    private final Counter rebuilds;
    private final Thread thread = new Thread(this::run, "sluice-follower");
    private final CountDownLatch stop = new CountDownLatch(1);

    /** When the thread last came round its loop, in nanoseconds. Null while it loads the snapshot. */
    private volatile @Nullable Long lastStep;

    private @Nullable Replica serving;
    private @Nullable Replica building;

    /** The served view may lack changes from before its position, so the node reports position 0 and shows as behind. */
    private boolean positionUnreliable;

    /** Why the view must be read anew at the next connection. */
    private @Nullable String rebuildCause;

    private boolean outageLogged;

    Follower(
            KafkaSettings kafka,
            ServedView served,
            Applier applier,
            Heap heap,
            Snapshots snapshots,
            Reporter reporter,
            EdgeSettings settings,
            @ConfigProperty(name = "sluice.stuck-after", defaultValue = "5m") Duration stuckAfter,
            MeterRegistry metrics) {
        this.kafka = kafka;
        this.served = served;
        this.applier = applier;
        this.heap = heap;
        this.snapshots = snapshots;
        this.reporter = reporter;
        this.maxResumeAge = settings.maxResumeAge();
        this.stuckAfter = stuckAfter;
        this.rebuilds = Counter.builder("sluice.edge.rebuilds")
                .description("Times that the node began to read the topic from its start")
                .register(metrics);
    }

    void start(@Observes StartupEvent event) {
        reporter.start();
        thread.start();
        Thread watchdog = new Thread(this::watch, "sluice-watchdog");
        watchdog.setDaemon(true);
        watchdog.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stop.countDown();
        if (!isStuck()) {
            thread.join();
        }
        reporter.stop();
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("follower").status(!hasFailed()).build();
    }

    private boolean hasFailed() {
        return (!thread.isAlive() || isStuck()) && !isStopping();
    }

    private boolean isStuck() {
        Long step = lastStep;
        return step != null && System.nanoTime() - step > stuckAfter.toNanos();
    }

    /** Only Kubernetes acts on liveness. Elsewhere the node would serve an ever older view, unless it exits. */
    private void watch() {
        try {
            while (!stop.await(1, TimeUnit.SECONDS)) {
                if (hasFailed()) {
                    LOG.errorf("Exiting, to be restarted: the node has stopped polling %s", Topics.EFFECTIVE);
                    Quarkus.asyncExit(1);
                    Thread.sleep(SHUTDOWN_LIMIT.toMillis());
                    Runtime.getRuntime().halt(1);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        serving = snapshots.load().orElse(null);
        heap.recount();
        if (serving != null && serving.skipped.mayBeReadableNow()) {
            rebuildCause = "the snapshot lacks records that may be readable now";
            positionUnreliable = true;
        }
        publish();
        while (awaitRoom()) {
            try (EffectiveTopic topic = new EffectiveTopic(kafka, this::isStopping)) {
                follow(topic);
            } catch (OffsetOutOfRangeException e) {
                rebuildCause = "the topic no longer has the node's position";
                pauseAfter(e);
            } catch (KafkaException e) {
                pauseAfter(e);
            }
        }
        snapshots.finish(serving);
    }

    /** Returns false if the node stops. */
    private boolean awaitRoom() {
        long checkedAt = System.nanoTime();
        while (heap.isFull() && !isStopping()) {
            publish();
            pause();
            if (System.nanoTime() - checkedAt > HEAP_RECHECK.toNanos()) {
                heap.recheck();
                checkedAt = System.nanoTime();
            }
        }
        return !isStopping();
    }

    /** Returns when the node stops, when the heap is full, or when the topic must be read from its start. */
    private void follow(EffectiveTopic topic) {
        Instant checkedAt = Instant.now();
        long end = topic.end();
        Replica replica = choose(topic.id(), end);
        seek(topic, replica);
        while (!isStopping()) {
            if (replica.position >= end) {
                replica.syncedAt = checkedAt;
                if (building != null && replica.generation != null) {
                    serve(replica);
                    seek(topic, replica);
                }
            }
            publish();
            ConsumerRecords<String, byte[]> records = topic.poll(POLL);
            long position = topic.position();
            boolean checkDue = Duration.between(checkedAt, Instant.now()).abs().compareTo(CHECK_INTERVAL) >= 0;
            if (checkDue) {
                checkedAt = Instant.now();
                end = topic.end();
            }
            // Kafka never reuses a topic's id. If it is still the same now, these records came from the same topic.
            boolean topicReplaced = (checkDue || position != replica.position) && !topic.stillHasId(replica.topicId);
            if (topicReplaced || (checkDue && end < position) || isOutdated(replica) || !apply(replica, records)) {
                return;
            }
            replica.position = position;
            outageLogged = false;
        }
    }

    /**
     * A served view does not wait for Kafka's commits: an aborted record is either sent again, or its generation ends. A new
     * view must not take the aborted records of the generations before.
     */
    private void seek(EffectiveTopic topic, Replica replica) {
        topic.seek(
                replica.position, building == null ? IsolationLevel.READ_UNCOMMITTED : IsolationLevel.READ_COMMITTED);
    }

    private Replica choose(String topicId, long end) {
        Replica replica = building != null ? building : serving;
        String cause = rebuildCause;
        if (replica == null) {
            cause = "there is no snapshot";
        } else if (!replica.topicId.equals(topicId) || end < replica.position) {
            cause = "the topic was made anew or has lost records";
            positionUnreliable = true;
        } else if (isOutdated(replica)) {
            cause = "the view is from %s, and the topic may have dropped deletes since".formatted(replica.syncedAt);
        }
        if (replica != null && cause == null) {
            return replica;
        }
        LOG.infof("Reading %s from its start: %s", Topics.EFFECTIVE, cause);
        rebuilds.increment();
        rebuildCause = null;
        building = Replica.empty(topicId);
        return building;
    }

    private boolean apply(Replica replica, ConsumerRecords<String, byte[]> records) {
        if (building != null) {
            applier.build(replica, records);
        } else if (!applier.update(replica, records)) {
            rebuildCause = "the view's generation has ended";
            return false;
        }
        return !heap.isFull();
    }

    private void serve(Replica built) {
        LOG.infof("Serving %d records of generation %s", built.view.size(), built.generation);
        serving = built;
        building = null;
        positionUnreliable = false;
    }

    private boolean isOutdated(Replica replica) {
        return replica.syncedAt.plus(maxResumeAge).isBefore(Instant.now());
    }

    private void publish() {
        lastStep = System.nanoTime();
        Replica replica = serving;
        if (replica != null) {
            served.set(new ServedView.State(
                    replica.view,
                    requireNonNull(replica.generation),
                    positionUnreliable || replica.skipped.hasNewer() ? 0 : replica.position,
                    replica.syncedAt));
            reporter.wake();
            snapshots.offer(replica);
        }
    }

    private void pauseAfter(KafkaException failure) {
        if (!outageLogged && !isStopping()) {
            LOG.warnf(
                    "Cannot read %s, and will keep trying: %s%s",
                    Topics.EFFECTIVE,
                    failure.getMessage(),
                    serving == null ? "" : ". Answers come from the last view.");
            outageLogged = true;
        }
        publish();
        pause();
    }

    private void pause() {
        try {
            if (stop.await(RETRY.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.debug("Stopped during a pause");
            }
        } catch (InterruptedException e) {
            stop.countDown();
        }
    }

    private boolean isStopping() {
        return stop.getCount() == 0;
    }
}
