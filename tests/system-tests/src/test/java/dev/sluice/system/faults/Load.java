package dev.sluice.system.faults;

import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Eventually;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** The clients, each writing on a thread of its own, and a record of what they were told. */
final class Load {
    private static final Duration PACE = Duration.ofMillis(100);
    private static final Duration GENTLE_PACE = Duration.ofSeconds(1);

    private final List<Client> clients;
    private final Queue<Attempt> attempts = new ConcurrentLinkedQueue<>();
    private final List<CompletableFuture<Void>> threads = new ArrayList<>();
    private final AtomicIntegerArray inFlight = new AtomicIntegerArray(Component.values().length);
    private volatile boolean running;
    private volatile Duration pace = PACE;

    /** One write. {@code began} is in {@link System#nanoTime}. */
    record Attempt(Cell cell, Cell.Answer answer, long began, Duration took) {}

    Load(List<Client> clients) {
        this.clients = clients;
    }

    /** Starts the clients of these replicas. Client n calls replica n mod 2. */
    void start(int... replicas) {
        running = true;
        for (int replica : replicas) {
            for (int index = replica; index < clients.size(); index += 2) {
                Client client = clients.get(index);
                threads.add(CompletableFuture.runAsync(() -> write(client), task -> new Thread(task).start()));
            }
        }
    }

    /** Waits for the writes in flight. Fails if a client got an answer that no fault excuses. */
    void stop() {
        running = false;
        List<CompletableFuture<Void>> stopping = List.copyOf(threads);
        threads.clear();
        stopping.forEach(CompletableFuture::join);
    }

    /** Writes less meanwhile, which leaves a machine with two cores the time to start a process. */
    void gently(Runnable restart) {
        pace = GENTLE_PACE;
        restart.run();
        pace = PACE;
    }

    List<Attempt> attempts() {
        return List.copyOf(attempts);
    }

    /** Waits until each API has answered {@code count} writes that begin from now on, and gives those answers. */
    List<Attempt> awaitEachApi(int count, Predicate<Attempt> counts) {
        return await(since -> Cluster.APIS.stream()
                .allMatch(api -> since.stream()
                                .filter(attempt -> attempt.cell().owner() == api && counts.test(attempt))
                                .count()
                        >= count));
    }

    /** The same for {@code count} writes through any of the APIs. */
    List<Attempt> awaitAnswers(int count) {
        return await(since -> since.size() >= count);
    }

    private List<Attempt> await(Predicate<List<Attempt>> enough) {
        long from = System.nanoTime();
        return Eventually.patiently()
                .failFast(
                        () -> threads.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join))
                .until(
                        () -> attempts.stream()
                                .filter(attempt -> attempt.began() - from > 0)
                                .toList(),
                        enough);
    }

    void awaitAcknowledged(int count) {
        awaitEachApi(count, attempt -> attempt.answer() == Cell.Answer.ACKNOWLEDGED);
    }

    /** Returns at a moment when one of these services has a write in hand. */
    void awaitMidWrite(List<Component> services) {
        Eventually.patiently()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> services.stream().anyMatch(service -> inFlight.get(service.ordinal()) > 0));
    }

    private void write(Client client) {
        while (running) {
            Client.Write write = client.next();
            int owner = write.cell().owner().ordinal();
            long began = System.nanoTime();
            inFlight.incrementAndGet(owner);
            Cell.Answer answer = write.cell().write(write.value());
            inFlight.decrementAndGet(owner);
            attempts.add(new Attempt(write.cell(), answer, began, Duration.ofNanos(System.nanoTime() - began)));
            LockSupport.parkNanos(pace.toNanos());
        }
    }
}
