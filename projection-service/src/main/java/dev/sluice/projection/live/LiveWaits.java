package dev.sluice.projection.live;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The requests that wait for a change to be live. Their number is capped, and their polls share two connections. */
@Startup
@Singleton
public class LiveWaits {
    private static final int LONGEST_PAUSE_MILLIS = 250;
    private static final int ACCOUNTS_AT_THEIR_LIMIT = 5;

    private final int perAccount;
    private final FairQueue polls;
    private final Database database;
    private final NodeReports nodeReports;
    private final Map<Scope, Integer> waiting = new HashMap<>();

    LiveWaits(Limits limits, MeterRegistry registry, Database database, NodeReports nodeReports) {
        perAccount = limits.waitsPerAccount();
        polls = new FairQueue(
                2,
                1,
                limits.waitTime(),
                () -> new Refusal(Refusal.Reason.UNAVAILABLE, "The database is busy. Try again shortly."));
        registry.gauge("sluice.projection.waits", this, LiveWaits::count);
        this.database = database;
        this.nodeReports = nodeReports;
    }

    /** Answers as soon as the change is live, or once the time is up. */
    public Uni<Liveness> await(ChangeId id, Grant.Key key, Duration wait) {
        long deadline = System.nanoTime() + wait.toNanos();
        return read(id, key).chain(first -> {
            if (first.live() || wait.isZero()) {
                return Uni.createFrom().item(first);
            }
            enter(key.tenant());
            return poll(id, key, deadline).eventually(() -> leave(key.tenant()));
        });
    }

    private Uni<Liveness> poll(ChangeId id, Grant.Key key, long deadline) {
        AtomicInteger tries = new AtomicInteger();
        return Uni.createFrom()
                .deferred(() ->
                        pause(tries.incrementAndGet()).chain(() -> polls.run(key.tenant(), () -> read(id, key))))
                .repeat()
                .whilst(status -> !status.live() && System.nanoTime() - deadline < 0)
                .collect()
                .last();
    }

    private Uni<Liveness> read(ChangeId id, Grant.Key key) {
        return database.read(tx -> Liveness.read(tx, id, key, nodeReports.all(tx)));
    }

    private static Uni<Void> pause(int tries) {
        return Uni.createFrom()
                .emitter(emitter -> Vertx.currentContext()
                        .owner()
                        .setTimer(Math.min(5L * tries, LONGEST_PAUSE_MILLIS), timer -> emitter.complete(null)));
    }

    private synchronized void enter(Scope tenant) {
        if (waiting.getOrDefault(tenant, 0) >= perAccount || count() >= ACCOUNTS_AT_THEIR_LIMIT * perAccount) {
            throw new Refusal(
                    Refusal.Reason.TOO_MANY,
                    "The limit is %d waiting requests for one account, and %d in all. Ask with no wait, or try again shortly."
                            .formatted(perAccount, ACCOUNTS_AT_THEIR_LIMIT * perAccount));
        }
        waiting.merge(tenant, 1, Integer::sum);
    }

    private synchronized void leave(Scope tenant) {
        waiting.merge(tenant, -1, Integer::sum);
        waiting.remove(tenant, 0);
    }

    private synchronized int count() {
        return waiting.values().stream().mapToInt(Integer::intValue).sum();
    }
}
