package dev.sluice.kit;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A concurrency limit, in all and for each tenant, with fair queueing: free slots go round-robin to the tenants that wait. A
 * job that has waited too long is refused.
 */
public final class FairQueue {
    private static final int LONGEST_QUEUE = 256;

    private final int slots;
    private final int perTenant;
    private final Duration maxWait;
    private final Supplier<Refusal> busy;
    /** In round-robin order. */
    private final Map<Scope, Deque<Job>> waiting = new LinkedHashMap<>();

    private final List<Job> running = new ArrayList<>();

    private record Job(Scope tenant, @Nullable Object lock, Runnable start) {}

    public FairQueue(int slots, int perTenant, Duration maxWait, Supplier<Refusal> busy) {
        this.slots = slots;
        this.perTenant = perTenant;
        this.maxWait = maxWait;
        this.busy = busy;
    }

    public <T> Uni<T> run(Scope tenant, Supplier<Uni<T>> work) {
        return run(tenant, null, work);
    }

    /**
     * Runs {@code work} on the caller's Vert.x context, and to its end even if the caller cancels.
     *
     * @param lock jobs that name the same one run one at a time, and the others wait without a slot
     */
    public <T> Uni<T> run(Scope tenant, @Nullable Object lock, Supplier<Uni<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Context context = Vertx.currentContext();
            Promise<Void> admitted = Promise.promise();
            Job job = new Job(tenant, lock, () -> context.runOnContext(admitted::complete));
            if (!enqueue(job)) {
                emitter.fail(busy.get());
                return;
            }
            long timer = context.owner().setTimer(maxWait.toMillis(), late -> {
                if (withdraw(job)) {
                    emitter.fail(busy.get());
                }
            });
            admitted.future().onSuccess(nothing -> {
                context.owner().cancelTimer(timer);
                Uni.createFrom()
                        .deferred(work::get)
                        .eventually(() -> finish(job))
                        .subscribe()
                        .with(emitter::complete, emitter::fail);
            });
        });
    }

    /** How many jobs wait for a slot. */
    public synchronized int waiting() {
        return waiting.values().stream().mapToInt(Deque::size).sum();
    }

    public synchronized int running() {
        return running.size();
    }

    private synchronized boolean enqueue(Job job) {
        Deque<Job> queue = waiting.computeIfAbsent(job.tenant, tenant -> new ArrayDeque<>());
        if (queue.size() >= LONGEST_QUEUE) {
            return false;
        }
        queue.add(job);
        startNext();
        return true;
    }

    private synchronized boolean withdraw(Job job) {
        Deque<Job> queue = waiting.get(job.tenant);
        boolean found = queue != null && queue.remove(job);
        if (queue != null && queue.isEmpty()) {
            waiting.remove(job.tenant);
        }
        return found;
    }

    private synchronized void finish(Job job) {
        running.remove(job);
        startNext();
    }

    private void startNext() {
        while (running.size() < slots) {
            Job job = next();
            if (job == null) {
                return;
            }
            withdraw(job);
            Deque<Job> rest = waiting.remove(job.tenant);
            if (rest != null) {
                waiting.put(job.tenant, rest);
            }
            running.add(job);
            job.start.run();
        }
    }

    private @Nullable Job next() {
        for (Map.Entry<Scope, Deque<Job>> queue : waiting.entrySet()) {
            if (running.stream()
                            .filter(job -> job.tenant.equals(queue.getKey()))
                            .count()
                    < perTenant) {
                for (Job job : queue.getValue()) {
                    if (job.lock == null || running.stream().noneMatch(other -> job.lock.equals(other.lock))) {
                        return job;
                    }
                }
            }
        }
        return null;
    }
}
