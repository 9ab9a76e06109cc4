package dev.sluice.edge.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.sluice.edge.follow.KafkaSettings;
import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.edge.settings.LogSettings;
import dev.sluice.engine.DeliveryPlan;
import dev.sluice.engine.Mail;
import dev.sluice.events.message.DecisionRecord;
import dev.sluice.events.message.MessageFacts;
import dev.sluice.events.message.MessageIds;
import dev.sluice.events.message.Via;
import dev.sluice.events.topic.Json;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Records decisions on real mail. The caller only leaves one in memory, so mail waits for neither the disk nor Kafka. */
@Startup
@Singleton
public final class MessageLog {
    private static final Logger LOG = Logger.getLogger(MessageLog.class);

    /** A crash loses what came since the last write, and one of the machine what came since the write before that. */
    private static final Duration BETWEEN_WRITES = Duration.ofMillis(200);

    private static final long MOST_IN_MEMORY = 48 << 20;
    private static final long SMALLEST_BUFFER = 1 << 20;
    private static final int AT_ONCE = 1000;

    private final String node;
    private final boolean enabled;
    private final boolean subjects;
    private final Counter dropped;
    private final Unsent unsent;
    private final Publisher publisher;
    private final Queue<Waiting> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicLong weight = new AtomicLong();
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final int origin;
    private final AtomicLong number;
    private long synced = System.nanoTime();
    private boolean diskFails;

    private record Waiting(List<Decided> copies, long millis, long weight) {}

    MessageLog(EdgeSettings edge, DataFolder folder, KafkaSettings kafka, MeterRegistry metrics) {
        LogSettings settings = edge.log();
        if (settings.buffer().asLongValue() < SMALLEST_BUFFER) {
            throw new BadSetting("SLUICE_EDGE_LOG_BUFFER must be 1M or more");
        }
        this.node = folder.nodeId();
        this.enabled = settings.enabled();
        this.subjects = settings.subjects();
        SecureRandom random = new SecureRandom();
        this.origin = random.nextInt();
        this.number = new AtomicLong(random.nextLong());
        this.dropped = Counter.builder("sluice.edge.log.dropped")
                .description("Records of the message log that are lost, for lack of room or to a failing disk")
                .register(metrics);
        try {
            this.unsent = new Unsent(folder.unsent(), settings.buffer().asLongValue(), dropped);
        } catch (IOException e) {
            throw new BadSetting("SLUICE_EDGE_DATA must be a folder that the node can write: " + e);
        }
        Gauge.builder("sluice.edge.log.unsent", unsent::bytes)
                .baseUnit("bytes")
                .description("Records of the message log that wait on disk for Kafka")
                .register(metrics);
        this.publisher = new Publisher(kafka, unsent, metrics);
        publisher.start();
        Thread writer = new Thread(this::keepWriting, "sluice-log-writer");
        writer.setDaemon(true);
        writer.start();
    }

    /** Records a decision that the node gave as an answer, unless the recipient is not hosted. */
    public void answered(Via via, Mail mail, MessageLabels labels, DeliveryPlan plan, boolean observed) {
        if (plan.policy() != null) {
            String deliveredTo = requireNonNullElse(mail.deliveredTo(), mail.recipient());
            record(() -> List.of(new Decided(
                    via, mail.recipient(), deliveredTo, facts(labels, mail, List.of()), plan, observed, null)));
        }
    }

    public boolean isEnabled() {
        return enabled;
    }

    public UUID newId() {
        return idAt(Instant.now());
    }

    /** The record that the log will have of a copy with an id. */
    public DecisionRecord recordOf(Decided copy) {
        return copy.toRecord(Objects.requireNonNull(copy.id()), node);
    }

    private UUID idAt(Instant time) {
        return MessageIds.of(time, origin, number.getAndIncrement());
    }

    /** What is recorded of a message itself. */
    public MessageFacts facts(MessageLabels labels, Mail mail, List<String> symbols) {
        return (subjects ? labels : new MessageLabels(labels.queueId(), labels.messageId(), null)).with(mail, symbols);
    }

    /** Records the copies of one message. Never throws, since a fault of the log must not change an answer. */
    public void record(Supplier<List<Decided>> copies) {
        try {
            if (enabled) {
                add(copies.get());
            }
        } catch (RuntimeException e) {
            lost(e);
        }
    }

    private void add(List<Decided> copies) {
        long size = Decided.weight(copies);
        if (weight.addAndGet(size) > MOST_IN_MEMORY) {
            weight.addAndGet(-size);
            dropped.increment(copies.size());
            return;
        }
        waiting.add(new Waiting(copies, System.currentTimeMillis(), size));
        // The ports may answer for a moment after the writer has ended.
        if (stopping.getCount() == 0) {
            write();
        }
    }

    @PreDestroy
    void stop() throws InterruptedException, IOException {
        stopping.countDown();
        write();
        publisher.stop();
        unsent.close();
    }

    private void keepWriting() {
        try {
            while (!stopping.await(BETWEEN_WRITES.toMillis(), TimeUnit.MILLISECONDS)) {
                write();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void write() {
        try {
            List<Unsent.Entry> entries;
            do {
                // Before the next write and not after the last, by when Kafka has mostly made it needless.
                syncIfDue();
                entries = nextEntries();
                unsent.append(entries);
                diskFails &= entries.isEmpty();
            } while (entries.size() >= AT_ONCE);
        } catch (IOException e) {
            if (!diskFails) {
                LOG.errorf("Cannot write the message log to disk. Mail goes on, and is not recorded: %s", e);
            }
            diskFails = true;
        }
    }

    private void syncIfDue() throws IOException {
        if (System.nanoTime() - synced >= BETWEEN_WRITES.toNanos()) {
            synced = System.nanoTime();
            unsent.sync();
        }
    }

    private List<Unsent.Entry> nextEntries() {
        List<Unsent.Entry> entries = new ArrayList<>();
        while (entries.size() < AT_ONCE) {
            Waiting next = waiting.poll();
            if (next == null) {
                break;
            }
            weight.addAndGet(-next.weight());
            for (Decided copy : next.copies()) {
                try {
                    UUID id = requireNonNullElseGet(copy.id(), () -> idAt(Instant.ofEpochMilli(next.millis())));
                    DecisionRecord record = copy.toRecord(id, node);
                    entries.add(new Unsent.Entry(
                            record.place().lane().id(), Json.write(record).getBytes(UTF_8)));
                } catch (RuntimeException e) {
                    lost(e);
                }
            }
        }
        return entries;
    }

    private void lost(RuntimeException cause) {
        dropped.increment();
        LOG.error("A message could not be recorded", cause);
    }
}
