package dev.sluice.system.benchmark;

import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** Durations as the report gives them. */
final class Clock {
    private Clock() {}

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    static double millis(Histogram nanos, double percentile) {
        return nanos.getValueAtPercentile(percentile) / 1e6;
    }

    static void sleepUntil(long nanoTime) {
        while (System.nanoTime() - nanoTime < 0) {
            LockSupport.parkNanos(nanoTime - System.nanoTime());
        }
    }
}
