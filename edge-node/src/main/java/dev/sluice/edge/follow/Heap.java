package dev.sluice.edge.follow;

import dev.sluice.edge.settings.BadSetting;
import dev.sluice.edge.settings.EdgeSettings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;

/**
 * Tells the follower when the views may grow no more. Only a full collection shows what is live, on every collector and
 * in a native binary, and it pauses the node. So one is asked for only when the heap may be filling up.
 */
@Singleton
final class Heap {
    private static final Logger LOG = Logger.getLogger(Heap.class);

    /** A record takes less than this many times its size on the topic, on average. */
    private static final int GROWTH = 3;

    /** Many lists can outgrow their arrays at once, which no estimate foresees. Above this share, measure. */
    private static final double NEARLY_OUT = 0.9;

    private static final int HIGHEST_LIMIT = 85;

    // Shares of the limit.
    private static final double WATCHED_FROM = 0.75;
    private static final double RESUMED_BELOW = 0.9;

    private final FullCollection collection = new FullCollection();
    private final Runtime runtime = Runtime.getRuntime();
    private final long size = runtime.maxMemory();
    private final long limit;

    /** What was live at the last measure, or a figure above it. */
    private volatile long live;

    private final AtomicLong addedSince = new AtomicLong();
    private volatile boolean full;

    Heap(EdgeSettings settings, MeterRegistry metrics) {
        if (settings.heapPercent() < 10 || settings.heapPercent() > HIGHEST_LIMIT) {
            throw new BadSetting("SLUICE_EDGE_HEAP_PERCENT must be from 10 to " + HIGHEST_LIMIT);
        }
        limit = size / 100 * settings.heapPercent();
        live = used();
        Gauge.builder("sluice.edge.heap.ratio", () -> (double) estimate() / limit)
                .description("Live heap at most, as a share of the limit at which the node stops taking changes")
                .register(metrics);
        Gauge.builder("sluice.edge.heap.full", () -> full ? 1 : 0)
                .description("1 while the node takes no changes for lack of heap")
                .register(metrics);
    }

    /** Whether a record of this size may be applied. After a no, {@link #isFull} holds until {@link #recheck} ends it. */
    boolean admits(long bytes) {
        boolean worthMeasuring = addedSince.get() > size / 100 && estimate() > limit * WATCHED_FROM;
        if (!full && (worthMeasuring || used() > size * NEARLY_OUT)) {
            measure();
        }
        addedSince.addAndGet(full ? 0 : bytes);
        return !full;
    }

    /** A snapshot may go past the limit, since the node needs all of it to answer. */
    boolean hasRoomFor(long bytes) {
        return used() + bytes < size * NEARLY_OUT || collect() + bytes < size * HIGHEST_LIMIT / 100;
    }

    /** Takes note of a snapshot that was loaded. */
    void recount() {
        live = used();
        addedSince.set(0);
        if (live > limit * WATCHED_FROM) {
            measure();
        }
    }

    boolean isFull() {
        return full;
    }

    /** It may have been a burst of mail that filled the heap, and not the view. */
    void recheck() {
        if (collect() < limit * RESUMED_BELOW) {
            LOG.info("The heap has room again, so the node takes changes again");
            full = false;
        }
    }

    private void measure() {
        if (collect() > limit && !full) {
            full = true;
            LOG.errorf(
                    "%d MB of the %d MB heap are in use, so the node takes no more changes. It answers from the view"
                            + " that it has, if any. Restart it with a larger -Xmx.",
                    live >> 20, size >> 20);
        }
    }

    private long collect() {
        collection.run();
        long now = used();
        live = now;
        addedSince.set(0);
        return now;
    }

    private long estimate() {
        return Math.min(used(), live + GROWTH * addedSince.get());
    }

    private long used() {
        return runtime.totalMemory() - runtime.freeMemory();
    }
}
