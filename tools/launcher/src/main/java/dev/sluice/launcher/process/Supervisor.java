package dev.sluice.launcher.process;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Starts child processes in stages, restarts any that dies once it was ready, and stops the stages in reverse order. */
public final class Supervisor implements AutoCloseable {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    /** A child that has run this long is healthy: if it dies, the pause before a restart starts from a second again. */
    private static final Duration HEALTHY_AFTER = Duration.ofMinutes(1);

    private static final Duration REMINDER = Duration.ofMinutes(1);

    private final Consumer<String> print;
    private final Deque<List<Child>> stages = new ArrayDeque<>();
    private final Set<Child> watched = new LinkedHashSet<>();
    private final Map<Child, Restart> restarts = new HashMap<>();
    private final CountDownLatch closed = new CountDownLatch(1);

    private record Restart(long nanos, Duration pause) {
        Duration age() {
            return Duration.ofNanos(System.nanoTime() - nanos);
        }
    }

    public Supervisor(Consumer<String> print) {
        this.print = print;
        // On a thread of its own, since a start can wait on an unresponsive server for any time.
        Thread watcher = new Thread(this::watch, "supervisor");
        watcher.setDaemon(true);
        watcher.start();
    }

    /** Starts a child and keeps it running, without waiting until it is ready. */
    public synchronized void keepRunning(Child child) {
        launch(List.of(child));
        watched.add(child);
    }

    /** Starts those children that do not run, and waits until all are ready, however long that takes. Fails if one exits. */
    public void start(List<Child> stage) {
        launch(stage);
        List<Child> starting = new ArrayList<>(stage);
        while (!Processes.await(REMINDER, () -> {
            starting.removeIf(this::watchIfReady);
            return starting.isEmpty();
        })) {
            starting.forEach(child ->
                    print.accept("  still waiting for %s. Its log is %s".formatted(child.name(), child.log())));
        }
    }

    /** Repeats a step of the start until it succeeds. A failure is thrown only if {@code mayFail} says so. */
    public void retry(BooleanSupplier mayFail, Runnable step) {
        String reported = null;
        for (Duration pause = Duration.ofSeconds(1); ; pause = doubled(pause)) {
            try {
                step.run();
                return;
            } catch (LaunchFailure e) {
                if (mayFail.getAsBoolean() || closesWithin(Duration.ZERO)) {
                    throw e;
                }
                if (!Objects.equals(reported, e.getMessage())) {
                    reported = e.getMessage();
                    print.accept("Cannot start yet, and will keep trying: " + reported);
                }
                if (closesWithin(pause)) {
                    throw e;
                }
            }
        }
    }

    /** Runs a child that ends by itself, and fails if it does. Closing stops it. */
    public void runToEnd(Child child) {
        launch(List.of(child));
        child.runToEnd();
    }

    public void awaitClose() throws InterruptedException {
        closed.await();
    }

    private synchronized void launch(List<Child> stage) {
        if (closesWithin(Duration.ZERO)) {
            throw new LaunchFailure("stopped before it was ready");
        }
        if (!stages.contains(stage)) {
            stages.push(stage);
        }
        stage.forEach(Child::start);
    }

    private boolean watchIfReady(Child child) {
        if (!child.isReady()) {
            return false;
        }
        synchronized (this) {
            watched.add(child);
        }
        print.accept("  " + child.name() + " is ready");
        return true;
    }

    private void watch() {
        while (!closesWithin(Duration.ofMillis(500))) {
            synchronized (this) {
                watched.stream().filter(child -> !child.isAlive()).forEach(this::restart);
            }
        }
    }

    public boolean closesWithin(Duration time) {
        try {
            return closed.await(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    private static Duration doubled(Duration pause) {
        Duration doubled = pause.multipliedBy(2);
        return doubled.compareTo(LONGEST_PAUSE) < 0 ? doubled : LONGEST_PAUSE;
    }

    private void restart(Child child) {
        Restart last = restarts.get(child);
        Duration pause = Duration.ofSeconds(1);
        if (last != null && last.age().compareTo(HEALTHY_AFTER) < 0) {
            if (last.age().compareTo(last.pause()) < 0) {
                return;
            }
            pause = doubled(last.pause());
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
        closed.countDown();
        watched.clear();
        while (!stages.isEmpty()) {
            List<Child> stage = stages.pop();
            stage.stream().filter(Child::isAlive).forEach(child -> child.signal("TERM"));
            stage.forEach(Child::stop);
        }
    }
}
