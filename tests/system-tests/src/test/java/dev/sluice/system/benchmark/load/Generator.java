package dev.sluice.system.benchmark.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.HdrHistogram.Histogram;

/** The load generator for every server: one thread, and four connections that each ask again once they are answered. */
public final class Generator implements AutoCloseable {
    private static final int CONNECTIONS = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Target target;
    private final Selector selector = Selector.open();
    private final Histogram waits = new Histogram(3);
    private final Deque<CheckedConnection> idle = new ArrayDeque<>();
    private int asking;

    /** The generator's share is of all the machine's cores. */
    public record Reading(double perSecond, double p99Millis, double generatorShare) {}

    public Generator(Target target) throws IOException {
        this.target = target;
    }

    /** Its connections stay open for the next run. */
    public Reading run(Duration time) throws IOException {
        while (idle.size() < CONNECTIONS) {
            idle.add(connect());
        }
        waits.reset();
        long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        long began = System.nanoTime();
        for (asking = 0; !idle.isEmpty(); asking++) {
            idle.remove().send(target.next().get());
        }
        long end = began + time.toNanos();
        while (asking > 0) {
            if (selector.select(key -> advance((CheckedConnection) key.attachment(), end), PATIENCE.toMillis()) == 0) {
                throw new AssertionError(target.name() + " does not answer");
            }
        }
        double nanos = System.nanoTime() - began;
        cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu;
        return new Reading(
                waits.getTotalCount() * 1e9 / nanos,
                waits.getValueAtPercentile(99) / 1e6,
                cpu / nanos / Runtime.getRuntime().availableProcessors());
    }

    @Override
    public void close() throws IOException {
        selector.close();
        for (CheckedConnection connection : idle) {
            connection.close();
        }
    }

    private void advance(CheckedConnection connection, long end) {
        try {
            if (!connection.receive()) {
                return;
            }
            waits.recordValue(connection.check());
            if (target.reconnects()) {
                connection.close();
            }
            if (System.nanoTime() - end < 0) {
                (target.reconnects() ? connect() : connection)
                        .send(target.next().get());
                return;
            }
            asking--;
            if (!target.reconnects()) {
                idle.add(connection);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private CheckedConnection connect() throws IOException {
        CheckedConnection connection = new CheckedConnection(target);
        connection.channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, connection);
        return connection;
    }
}
