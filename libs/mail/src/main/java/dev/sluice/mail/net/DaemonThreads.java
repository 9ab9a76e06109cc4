package dev.sluice.mail.net;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Threads for blocking network work. They never keep the process from ending. */
public final class DaemonThreads {
    private DaemonThreads() {}

    /** A thread for each task. The caller bounds the number of tasks. */
    public static ExecutorService named(String name) {
        AtomicInteger count = new AtomicInteger();
        return Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(task, name + "-" + count.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        });
    }
}
