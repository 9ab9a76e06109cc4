package dev.sluice.edge.health;

import dev.sluice.edge.settings.DataFolder;
import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.message.MailText;
import dev.sluice.mail.net.DaemonThreads;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Tries the servers and the disk that the node needs. The results go out with its progress, for {@code /api/v1/health}. */
@Singleton
public final class SelfChecks {
    /** Each try leaves a line in a neighbour's log, so those that pass are rare. */
    private static final Duration WHILE_WELL = Duration.ofSeconds(60);

    private static final Duration WHILE_DEGRADED = Duration.ofSeconds(10);
    private static final Duration LEAST_GAP = Duration.ofSeconds(2);
    private static final long LEAST_FREE = 200L << 20;

    private final List<Supplier<HealthCheck>> checks = new CopyOnWriteArrayList<>();
    private final Semaphore suspicion = new Semaphore(0);
    private volatile List<HealthCheck> latest = List.of();

    /** Fails with the cause. */
    public interface Probe {
        void run() throws IOException;
    }

    SelfChecks(DataFolder folder) {
        add(() -> {
            long free = folder.freeBytes();
            return free < LEAST_FREE
                    ? HealthCheck.degraded(
                            "disk",
                            "%d MB are free for SLUICE_EDGE_DATA. Once it is full, mail waits in the queue. Make room."
                                    .formatted(free >> 20))
                    : HealthCheck.ok("disk", "It has room.");
        });
        DaemonThreads.named("sluice-self-check").execute(this::keepChecking);
    }

    public void add(Supplier<HealthCheck> check) {
        checks.add(check);
        checkSoon();
    }

    /** {@code consequence} follows the cause of a failure. */
    public void add(String name, Probe probe, String consequence) {
        add(() -> {
            try {
                probe.run();
                return HealthCheck.ok(name, "It answers.");
            } catch (IOException e) {
                return HealthCheck.down(name, "%s. %s".formatted(MailText.line(e.getMessage(), 300), consequence));
            }
        });
    }

    /** For a caller that has just seen something fail. */
    public void checkSoon() {
        if (suspicion.availablePermits() == 0) {
            suspicion.release();
        }
    }

    public List<HealthCheck> latest() {
        return latest;
    }

    private void keepChecking() {
        try {
            while (true) {
                latest = checks.stream().map(Supplier::get).toList();
                Thread.sleep(LEAST_GAP.toMillis());
                HealthCheck.Status worst = latest.stream()
                        .map(HealthCheck::status)
                        .max(Comparator.naturalOrder())
                        .orElseThrow();
                Duration pause = switch (worst) {
                    case OK -> WHILE_WELL;
                    case DEGRADED -> WHILE_DEGRADED;
                    case DOWN -> Duration.ZERO;
                };
                if (suspicion.tryAcquire(pause.toMillis(), TimeUnit.MILLISECONDS)) {
                    suspicion.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
