package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.patiently;

import dev.sluice.testkit.Edge;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Numbered messages that one node decides without a pause. Each must be answered, whatever else is broken. */
final class MessageStream implements AutoCloseable {
    private final Edge edge;
    private final String recipient;
    private final Map<String, Instant> answered = new ConcurrentHashMap<>();
    private final AtomicInteger asked = new AtomicInteger();
    private volatile boolean flowing;
    private volatile boolean nodeMayFail;
    private CompletableFuture<Void> sender = CompletableFuture.completedFuture(null);

    MessageStream(Edge edge, String recipient) {
        this.edge = edge;
        this.recipient = recipient;
    }

    void start() {
        flowing = true;
        nodeMayFail = false;
        sender = CompletableFuture.runAsync(this::send, task -> new Thread(task).start());
        awaitAnswers(50);
    }

    /** Returns once that many more are answered. */
    void awaitAnswers(int more) {
        int wanted = answered.size() + more;
        patiently().until(() -> answered.size() >= wanted || sender.isDone());
        sender.getNow(null);
    }

    /** Mail flows until the node is gone. */
    void endWith(Runnable endOfNode) {
        nodeMayFail = true;
        endOfNode.run();
        close();
    }

    /** When each queue id was answered. */
    Map<String, Instant> answered() {
        return answered;
    }

    @Override
    public void close() {
        flowing = false;
        sender.join();
    }

    private void send() {
        while (flowing) {
            String queueId = "Q" + asked.incrementAndGet();
            try {
                edge.decide(Map.of(
                        "recipient",
                        recipient,
                        "score",
                        1,
                        "message",
                        Map.of("queueId", queueId, "subject", "Private")));
                answered.put(queueId, Instant.now());
            } catch (UncheckedIOException | AssertionError e) {
                if (!nodeMayFail) {
                    throw e;
                }
            }
            LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
        }
    }
}
