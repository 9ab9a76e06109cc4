package dev.sluice.edge.quarantine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.edge.health.SelfChecks;
import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.topic.Json;
import dev.sluice.mail.quarantine.Handover;
import dev.sluice.mail.smtp.Content;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps quarantined mail on the node's disk until the service has committed it. Nothing here is ever dropped. */
@Singleton
public final class HeldMail {
    private static final Logger LOG = Logger.getLogger(HeldMail.class);
    private static final String CHECK = "quarantine";
    private static final String WAITING = ".held";
    private static final int AT_ONCE = 1000;
    private static final Duration SHOWN_FOR = Duration.ofHours(1);

    private final SyncedFiles files;
    private final QuarantineLink link;
    private final SelfChecks checks;
    private final MeterRegistry metrics;
    private final long mostBytes;
    private final AtomicLong bytes = new AtomicLong();
    private final Semaphore arrivals = new Semaphore(0);
    private final Set<Path> refused = ConcurrentHashMap.newKeySet();
    private final ServiceLoop loop = new ServiceLoop("hand held mail in");
    private volatile Set<Long> fullAccounts = Set.of();
    private volatile @Nullable Miss lastMiss;

    /** Why a copy was not kept. */
    public enum Obstacle {
        TOO_LARGE("it is over 25 MiB"),
        DISK("the node's disk or SLUICE_EDGE_QUARANTINE_BUFFER is full"),
        QUOTA("its account is over SLUICE_QUARANTINE_QUOTA");

        private final String words;

        Obstacle(String words) {
            this.words = words;
        }
    }

    private record Miss(Obstacle obstacle, Instant time) {}

    HeldMail(EdgeSettings edge, DataFolder folder, QuarantineLink link, SelfChecks checks, MeterRegistry metrics)
            throws IOException {
        this.files = new SyncedFiles(folder.held());
        this.link = link;
        this.checks = checks;
        this.metrics = metrics;
        this.mostBytes = edge.quarantine().buffer().asLongValue();
        for (Path file : files.list(WAITING, Integer.MAX_VALUE)) {
            bytes.addAndGet(Files.size(file));
        }
        Gauge.builder("sluice.edge.quarantine.unsent", bytes::get)
                .baseUnit("bytes")
                .description("Held mail that waits on the node's disk for the service")
                .register(metrics);
        Stream.of(Obstacle.values()).forEach(this::misses);
        checks.add(this::health);
        loop.start(this::handIn, checks::checkSoon);
    }

    /** What is known beforehand to keep a copy out. */
    public Optional<Obstacle> obstacleTo(long size, long accountId) {
        if (size > Handover.LARGEST_MESSAGE) {
            return Optional.of(Obstacle.TOO_LARGE);
        }
        return fullAccounts.contains(accountId) ? Optional.of(Obstacle.QUOTA) : Optional.empty();
    }

    /** True once the message is synced to the disk, and false if there is no room. */
    public boolean keep(Handover handover, Content message) {
        byte[] head = (Json.write(handover) + "\n").getBytes(UTF_8);
        long reserved = head.length + handover.size();
        try {
            if (bytes.addAndGet(reserved) > mostBytes) {
                return false;
            }
            bytes.addAndGet(files.write(handover.id() + WAITING, out -> {
                out.write(head);
                compress(message, out);
            }));
            arrivals.release();
            return true;
        } catch (IOException e) {
            LOG.warnf("Cannot write held mail to the disk: %s", e.getMessage());
            return false;
        } finally {
            bytes.addAndGet(-reserved);
        }
    }

    /** Counts a copy that was not kept. */
    public void missed(Obstacle obstacle) {
        misses(obstacle).increment();
        lastMiss = new Miss(obstacle, Instant.now());
        checks.checkSoon();
    }

    void useFullAccounts(List<Long> accounts) {
        fullAccounts = Set.copyOf(accounts);
    }

    private static void compress(Content message, OutputStream out) throws IOException {
        try (OutputStream gzip = new GZIPOutputStream(
                new FilterOutputStream(out) {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        this.out.write(bytes, offset, length);
                    }

                    /** The file is still to be synced. */
                    @Override
                    public void close() {}
                },
                16 * 1024)) {
            message.writeTo(gzip);
        }
    }

    private void handIn() throws IOException, InterruptedException {
        List<Path> waiting = files.list(WAITING, AT_ONCE + refused.size()).stream()
                .filter(file -> !refused.contains(file))
                .sorted()
                .toList();
        for (Path file : waiting) {
            try {
                long size = Files.size(file);
                link.handIn(file);
                Files.delete(file);
                bytes.addAndGet(-size);
            } catch (QuarantineLink.Refused e) {
                LOG.errorf("The service refuses %s, which stays here until the next start: %s", file, e.getMessage());
                refused.add(file);
            }
            loop.succeeded();
        }
        if (waiting.isEmpty()) {
            loop.succeeded();
            arrivals.acquire();
            arrivals.drainPermits();
        }
    }

    private Counter misses(Obstacle obstacle) {
        return Counter.builder("sluice.edge.quarantine.missed")
                .description("Copies that were to be held or kept, and could not be")
                .tag("cause", obstacle.name().toLowerCase(Locale.ROOT))
                .register(metrics);
    }

    private HealthCheck health() {
        Miss miss = lastMiss;
        if (loop.failure() != null) {
            return HealthCheck.degraded(CHECK, loop.failure() + " It waits on the node's disk.");
        }
        if (!refused.isEmpty()) {
            return HealthCheck.degraded(
                    CHECK,
                    "The service refuses %d held messages, which stay on the node's disk. Its log names them."
                            .formatted(refused.size()));
        }
        if (miss != null && miss.time().plus(SHOWN_FOR).isAfter(Instant.now())) {
            return HealthCheck.degraded(
                    CHECK,
                    "In the last hour a message could not be kept, since %s. What was to be held went to the spam folder."
                            .formatted(miss.obstacle().words));
        }
        return HealthCheck.ok(CHECK, "It hands held mail in.");
    }
}
