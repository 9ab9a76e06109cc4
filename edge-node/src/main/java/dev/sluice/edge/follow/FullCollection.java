package dev.sluice.edge.follow;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Collects all garbage. Java 17's serial and parallel collectors ignore {@link System#gc} while another thread is inside
 * native code that compresses or unzips (JDK-8057586), and the garbage would then count as live. So this asks again.
 */
final class FullCollection {
    private static final int TRIES = 200;
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(5);

    private final List<GarbageCollectorMXBean> mayIgnore = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> collector.getName().contains("MarkSweep"))
            .toList();

    void run() {
        long before = count();
        System.gc();
        for (int tries = 1; tries < TRIES && !mayIgnore.isEmpty() && count() == before; tries++) {
            LockSupport.parkNanos(BETWEEN_TRIES.toNanos());
            System.gc();
        }
    }

    private long count() {
        return mayIgnore.stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }
}
