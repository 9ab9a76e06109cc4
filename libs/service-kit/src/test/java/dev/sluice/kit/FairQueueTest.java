package dev.sluice.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FairQueueTest {
    private static final Scope A = Scope.account(1);
    private static final Scope B = Scope.account(2);

    private final Vertx vertx = Vertx.vertx();
    private final Context context = vertx.getOrCreateContext();
    private final BlockingQueue<String> started = new LinkedBlockingQueue<>();
    private final Map<String, CompletableFuture<Void>> ends = new ConcurrentHashMap<>();

    @AfterEach
    void close() {
        vertx.close();
    }

    @Test
    void aTenantWithALongQueueDoesNotGoFirst() throws InterruptedException {
        FairQueue slots = slots(1, 1, Duration.ofHours(1));
        List.of("a1", "a2", "a3", "a4").forEach(job -> submit(slots, A, null, job));
        submit(slots, B, null, "b1");
        awaitSubmitted();

        List<String> order = new ArrayList<>();
        while (order.size() < 5) {
            order.add(next());
            ends.get(order.get(order.size() - 1)).complete(null);
        }

        assertThat(order).containsExactly("a1", "a2", "b1", "a3", "a4");
    }

    @Test
    void aJobThatWaitsForALockOrIsPastItsShareTakesNoSlot() throws InterruptedException {
        FairQueue slots = slots(3, 2, Duration.ofHours(1));
        submit(slots, A, "x", "a1");
        submit(slots, A, "x", "locked");
        submit(slots, A, "y", "a2");
        submit(slots, A, "z", "past");
        submit(slots, B, null, "b1");

        assertThat(List.of(next(), next(), next())).containsExactly("a1", "a2", "b1");
        ends.get("a1").completeExceptionally(new IllegalStateException("a failure frees its slot too"));
        assertThat(next()).isEqualTo("locked");
    }

    @Test
    void aJobThatGetsNoTurnIsRefusedAndNeverRuns() throws InterruptedException {
        FairQueue slots = slots(1, 1, Duration.ofMillis(50));
        submit(slots, A, null, "a1");
        assertThat(next()).isEqualTo("a1");

        assertThat(submit(slots, B, null, "late"))
                .failsWithin(Duration.ofMinutes(1))
                .withThrowableThat()
                .withMessageContaining("busy");
        assertThat(slots.waiting()).isZero();
        assertThat(started).isEmpty();
    }

    private static FairQueue slots(int slots, int share, Duration patience) {
        return new FairQueue(slots, share, patience, () -> new Refusal(Refusal.Reason.UNAVAILABLE, "busy"));
    }

    /** The context runs its tasks in order. */
    private void awaitSubmitted() {
        CompletableFuture<Void> reached = new CompletableFuture<>();
        context.runOnContext(reached::complete);
        reached.join();
    }

    private String next() throws InterruptedException {
        return started.poll(1, TimeUnit.MINUTES);
    }

    private CompletableFuture<Void> submit(FairQueue slots, Scope tenant, Object lock, String name) {
        CompletableFuture<Void> result = new CompletableFuture<>();
        ends.put(name, new CompletableFuture<>());
        Uni<Void> job = slots.run(tenant, lock, () -> {
            started.add(name);
            return Uni.createFrom().completionStage(ends.get(name));
        });
        context.runOnContext(nothing -> job.subscribe().with(result::complete, result::completeExceptionally));
        return result;
    }
}
