package dev.sluice.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Edge;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Asks the edge nodes about one blocked message all the time, whatever else is broken. */
final class EdgeWatch implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final List<Edge> edges;
    private final Map<String, String> mail;
    private final Queue<String> failures = new ConcurrentLinkedQueue<>();
    private final AtomicLong answers = new AtomicLong();

    EdgeWatch(List<Edge> edges, Map<String, String> mail) {
        this.edges = new CopyOnWriteArrayList<>(edges);
        this.mail = mail;
        timer.scheduleWithFixedDelay(this::ask, 0, INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Leaves one node alone while the test has it down. */
    void without(Edge edge, Runnable fault) {
        synchronized (this) {
            edges.remove(edge);
        }
        fault.run();
        edges.add(edge);
    }

    /** How often they answered. Fails unless that was always, and right. */
    long answers() {
        assertThat(failures).as("wrong or missing answers of the edge nodes").isEmpty();
        return answers.get();
    }

    private synchronized void ask() {
        for (Edge edge : edges) {
            try {
                assertThat(edge.outcome(mail)).isEqualTo("spam block_entry");
                answers.incrementAndGet();
            } catch (AssertionError | RuntimeException e) {
                failures.add(edge.url() + ": " + e);
            }
        }
    }

    @Override
    public void close() {
        timer.shutdown();
    }
}
