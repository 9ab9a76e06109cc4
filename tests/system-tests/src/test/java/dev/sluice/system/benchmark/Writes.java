package dev.sluice.system.benchmark;

import dev.sluice.engine.Rule;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Probe;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;

/** Writes one entry after another at a steady rate, and times each from its answer to the edge node's new verdict. */
final class Writes {
    private static final AtomicInteger SENDERS = new AtomicInteger();

    /** Past this many unanswered writes the next ones wait, as a client's would. Only a cold start gets there. */
    private static final int MOST_WRITERS = 32;

    private record Answered(Exchange question, long at) {}

    private Writes() {}

    /** A query about a sender that no entry names yet. */
    static Query fresh(String recipient) {
        return new Query(
                recipient, "new" + SENDERS.incrementAndGet() + "@benchmark.invalid", "192.0.2.1", Rule.BLOCK_ENTRY);
    }

    /** Writes go out on time, whether or not the earlier ones were answered. */
    static Histogram delays(Site site, List<String> recipients, int perSecond, BooleanSupplier goOn)
            throws IOException {
        Histogram delays = new Histogram(3);
        Queue<Answered> answered = new ConcurrentLinkedQueue<>();
        List<CompletableFuture<?>> writes = new ArrayList<>();
        ExecutorService writers = Executors.newFixedThreadPool(MOST_WRITERS);
        AtomicBoolean failed = new AtomicBoolean();
        long due = System.nanoTime();
        long deadline = due + Duration.ofMinutes(5).toNanos();
        try (Probe probe = site.edge.probe()) {
            while (goOn.getAsBoolean() || delays.getTotalCount() < writes.size()) {
                if (goOn.getAsBoolean() && System.nanoTime() - due >= 0) {
                    due += 1_000_000_000 / perSecond;
                    Query query = fresh(recipients.get(writes.size() % recipients.size()));
                    Exchange question = Exchange.policy(query);
                    writes.add(CompletableFuture.runAsync(
                                    () -> {
                                        site.block(query);
                                        answered.add(new Answered(question, System.nanoTime()));
                                    },
                                    writers)
                            .whenComplete((done, failure) -> failed.compareAndSet(false, failure != null)));
                }
                // Asking about the oldest alone spares the CPU, and can only make a delay look longer.
                while (!answered.isEmpty() && probe.agrees(answered.element().question())) {
                    delays.recordValue(System.nanoTime() - answered.remove().at());
                }
                if (failed.get() || System.nanoTime() - deadline > 0) {
                    writes.forEach(CompletableFuture::join);
                    throw new AssertionError(answered.size() + " writes did not reach the edge node");
                }
                LockSupport.parkNanos(2_000_000);
            }
        } finally {
            writers.shutdown();
        }
        return delays;
    }

    static BooleanSupplier during(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        return () -> System.nanoTime() - end < 0;
    }
}
