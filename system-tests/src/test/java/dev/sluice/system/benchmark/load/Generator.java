package dev.sluice.system.benchmark.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The load generator for every server: one thread, and four connections that each ask again once they are answered. */
public final class Generator {
    private static final int CONNECTIONS = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Target target;
    private final Selector selector;
    private final Histogram waits = new Histogram(3);
    private int open = CONNECTIONS;

    /** The generator's share is of all the machine's cores. */
    public record Reading(double perSecond, double p99Millis, double generatorShare) {}

    private Generator(Target target, Selector selector) {
        this.target = target;
        this.selector = selector;
    }

    public static Reading run(Target target, Duration time) throws IOException {
        try (Selector selector = Selector.open()) {
            return new Generator(target, selector).run(time);
        }
    }

    private Reading run(Duration time) throws IOException {
        List<Link> links = new ArrayList<>();
        while (links.size() < CONNECTIONS) {
            links.add(connect());
        }
        long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        long began = System.nanoTime();
        for (Link link : links) {
            link.send(target.next().get());
        }
        long end = began + time.toNanos();
        while (open > 0) {
            if (selector.select(key -> advance((Link) key.attachment(), end), PATIENCE.toMillis()) == 0) {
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

    private void advance(Link link, long end) {
        try {
            if (!link.receive()) {
                return;
            }
            waits.recordValue(link.check());
            if (System.nanoTime() - end >= 0) {
                link.close();
                open--;
            } else if (target.reconnects()) {
                link.close();
                connect().send(target.next().get());
            } else {
                link.send(target.next().get());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Link connect() throws IOException {
        Link link = new Link(target);
        link.channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, link);
        return link;
    }
}
