package dev.sluice.system.benchmark.load;

import java.util.stream.DoubleStream;

/** The median of some readings, and the bounds of their middle half. */
public record Spread(double low, double median, double high) {
    static Spread of(DoubleStream readings) {
        double[] sorted = readings.sorted().toArray();
        return new Spread(sorted[sorted.length / 4], sorted[sorted.length / 2], sorted[sorted.length * 3 / 4]);
    }
}
