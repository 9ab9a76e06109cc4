package dev.sluice.launcher.process;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Starts child processes in stages, restarts any that dies, and stops the stages in reverse order. */
public final class Supervisor implements AutoCloseable {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    /** A child that has run this long is healthy: if it dies, the pause before a restart starts from a second again. */
    private static final Duration HEALTHY_AFTER = Duration.ofMinutes(1);

    private final Consumer<String> print;
    private final Deque<List<Child>> stages = new ArrayDeque<>();
    private final Map<Child, Restart> restarts = new HashMap<>();
    private boolean closed;

    private record Restart(long nanos, Duration pause) {
        Duration age() {
            return Duration.ofNanos(System.nanoTime() - nanos);
        }
    }

    public Supervisor(Consumer<String> print) {
        this.print = print;
    }

    /** Starts the children together, and waits until all are ready. */
    public void start(List<Child> stage) {
        synchronized (this) {
            if (closed) {
                throw new LaunchFailure("stopped before it was ready");
            }
            stages.push(stage);
            stage.forEach(Child::start);
        }
        for (Child child : stage) {
            child.awaitReady();
            print.accept("  " + child.name() + " is ready");
        }
    }

    /** Restarts children that die, until {@link #close} is called. */
    public synchronized void watch() throws InterruptedException {
        while (!closed) {
            stages.stream()
                    .flatMap(List::stream)
                    .filter(child -> !child.isAlive())
                    .forEach(this::restart);
            wait(200);
        }
    }

    private void restart(Child child) {
        Restart last = restarts.get(child);
        Duration pause = Duration.ofSeconds(1);
        if (last != null && last.age().compareTo(HEALTHY_AFTER) < 0) {
            if (last.age().compareTo(last.pause()) < 0) {
                return;
            }
            Duration doubled = last.pause().multipliedBy(2);
            pause = doubled.compareTo(LONGEST_PAUSE) < 0 ? doubled : LONGEST_PAUSE;
        }
        restarts.put(child, new Restart(System.nanoTime(), pause));
        print.accept("%s died; starting it again. Its log is %s".formatted(child.name(), child.log()));
        try {
            child.start();
        } catch (RuntimeException e) {
            print.accept(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        while (!stages.isEmpty()) {
            List<Child> stage = stages.pop();
            stage.stream().filter(Child::isAlive).forEach(child -> child.signal("TERM"));
            stage.forEach(Child::stop);
        }
        notifyAll();
    }
}
