package dev.sluice.edge.follow;

import dev.sluice.edge.settings.DataFolder;
import dev.sluice.edge.settings.EdgeSettings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps the snapshot file close to the served view, on a thread of its own. */
@Singleton
final class Snapshots {
    private static final Logger LOG = Logger.getLogger(Snapshots.class);

    /** A large view is saved less often, so that saving takes a small share of one core. */
    private static final int REST_PER_WRITE = 30;

    /** An unchanged view is saved this often, or a quiet topic would make its snapshot look outdated. */
    private static final Duration REFRESH = Duration.ofMinutes(10);

    private final Path file;
    private final Heap heap;
    private final Duration interval;
    private final Counter failures;
    private final ExecutorService writer =
            Executors.newSingleThreadExecutor(task -> new Thread(task, "sluice-snapshot"));
    private CompletableFuture<Void> writing = CompletableFuture.completedFuture(null);
    private volatile long nextWrite = System.nanoTime();
    private volatile @Nullable SavedPosition saved;

    private record SavedPosition(String topicId, long position, Instant syncedAt) {}

    Snapshots(DataFolder folder, EdgeSettings settings, Heap heap, MeterRegistry metrics) {
        this.heap = heap;
        file = folder.snapshot();
        interval = settings.snapshotInterval();
        failures = Counter.builder("sluice.edge.snapshot.failures")
                .description("Snapshots that could not be read or written")
                .register(metrics);
    }

    Optional<Replica> load() {
        try {
            Replica replica = SnapshotFile.read(file, heap::hasRoomFor);
            saved = positionOf(replica);
            LOG.infof("Loaded %d records from the snapshot, current as of %s", replica.view.size(), replica.syncedAt);
            return Optional.of(replica);
        } catch (NoSuchFileException firstStart) {
            return Optional.empty();
        } catch (IOException e) {
            failures.increment();
            LOG.warnf("Ignoring the snapshot %s: %s", file, e.getMessage());
            return Optional.empty();
        }
    }

    /** Starts a write if one is due. */
    void offer(Replica replica) {
        if (writing.isDone() && System.nanoTime() - nextWrite >= 0 && differs(replica, REFRESH)) {
            start(replica);
        }
    }

    /** Writes whatever is unsaved, and waits for it. */
    void finish(@Nullable Replica replica) {
        writing.join();
        if (replica != null && differs(replica, Duration.ZERO)) {
            start(replica);
            writing.join();
        }
        writer.shutdown();
    }

    private boolean differs(Replica replica, Duration slack) {
        SavedPosition last = saved;
        return last == null
                || !last.topicId().equals(replica.topicId)
                || last.position() != replica.position
                || last.syncedAt().plus(slack).isBefore(replica.syncedAt);
    }

    private void start(Replica replica) {
        SavedPosition position = positionOf(replica);
        Snapshot snapshot = replica.snapshot();
        writing = CompletableFuture.runAsync(() -> write(snapshot, position), writer);
    }

    private void write(Snapshot snapshot, SavedPosition position) {
        long began = System.nanoTime();
        try {
            SnapshotFile.write(file, snapshot);
            saved = position;
        } catch (IOException | RuntimeException e) {
            failures.increment();
            LOG.errorf("Cannot write the snapshot %s: %s", file, e);
        }
        long ended = System.nanoTime();
        nextWrite = ended + Math.max(interval.toNanos(), (ended - began) * REST_PER_WRITE);
    }

    private static SavedPosition positionOf(Replica replica) {
        return new SavedPosition(replica.topicId, replica.position, replica.syncedAt);
    }
}
