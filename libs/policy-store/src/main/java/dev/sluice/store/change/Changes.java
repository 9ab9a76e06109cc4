package dev.sluice.store.change;

import dev.sluice.events.Source;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.Version;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.outbox.Outbox;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * Runs a write as one change, in one transaction with its log and its outbox rows.
 *
 * <p>A change holds its lane's lock from before it takes its number until it commits. So the writes to one domain lose
 * no update, and their versions and outbox ids are in the order in which they were acknowledged. Changes may hold only
 * part of the pool, which leaves room for reads and for checks of keys, and that part is queued fairly between tenants.
 */
@Startup
@Singleton
public class Changes {
    private final FairQueue slots;
    private final Source source;
    private final Duration retention;
    private final ChangeLog changeLog;
    private final Database database;
    private final DeletedScopes deletedScopes;
    private final Outbox outbox;

    Changes(
            @ConfigProperty(name = "sluice.source") Source source,
            @ConfigProperty(name = "sluice.history.retention") Duration retention,
            @ConfigProperty(name = "quarkus.datasource.reactive.max-size") int poolSize,
            Limits limits,
            MeterRegistry registry,
            ChangeLog changeLog,
            Database database,
            DeletedScopes deletedScopes,
            Outbox outbox) {
        int writers = Math.max(1, poolSize * 6 / 10);
        this.slots = new FairQueue(
                writers,
                Math.max(1, writers / 3),
                limits.waitTime(),
                () -> new Refusal(
                        Refusal.Reason.UNAVAILABLE,
                        "Earlier changes to this account are still being written. The limit for a wait is %d seconds. Try again shortly."
                                .formatted(limits.waitTime().toSeconds())));
        registry.gauge("sluice.writes.waiting", slots, FairQueue::waiting);
        this.source = source;
        this.retention = retention;
        this.changeLog = changeLog;
        this.database = database;
        this.deletedScopes = deletedScopes;
        this.outbox = outbox;
    }

    public Source source() {
        return source;
    }

    /** A change within one lane. It is refused when its place was deleted after the access check. */
    public <T> Uni<WriteResult<T>> inLane(Grant grant, Function<Change, Uni<T>> work) {
        return inLane(grant, false, work);
    }

    /** A {@code dryRun} is rolled back, and its result says what would have happened. */
    public <T> Uni<WriteResult<T>> inLane(Grant grant, boolean dryRun, Function<Change, Uni<T>> work) {
        Place place = grant.place();
        Scope tenant = place.accountId() == null ? Scope.PROVIDER : Scope.account(place.accountId());
        return transaction(
                tenant,
                place.lane(),
                dryRun,
                tx -> Locks.lane(tx, place)
                        .chain(() -> deletedScopes.refuseAnyOf(tx, place.chain()))
                        .chain(() -> run(tx, grant.key(), place, true, work)));
    }

    /** A change that may touch any lane of these accounts, and so waits for their other changes. */
    public <T> Uni<WriteResult<T>> inAccounts(
            Set<Long> accounts, Grant.Key key, Place place, boolean dryRun, Function<Change, Uni<T>> work) {
        Scope tenant = accounts.size() == 1 ? Scope.account(accounts.iterator().next()) : Scope.PROVIDER;
        return transaction(
                tenant,
                accounts,
                dryRun,
                tx -> Locks.accounts(tx, accounts).chain(() -> run(tx, key, place, true, work)));
    }

    /** A change that the service makes itself, with no API key. It is logged and published, but not shown in history. */
    public <T> Uni<WriteResult<T>> purging(Scope lane, Function<Change, Uni<T>> work) {
        return transaction(
                lane, lane, false, tx -> Locks.lane(tx, lane).chain(() -> run(tx, null, Place.PROVIDER, true, work)));
    }

    /** A change that publishes stored facts again, and logs nothing. */
    public <T> Uni<WriteResult<T>> republishing(Scope lane, Function<Change, Uni<T>> work) {
        return transaction(
                lane,
                lane,
                false,
                tx -> Locks.laneOfAnyAccount(tx, lane).chain(() -> run(tx, null, Place.PROVIDER, false, work)));
    }

    private <T> Uni<T> transaction(Scope tenant, Object lock, boolean dryRun, Function<Transaction, Uni<T>> work) {
        return slots.run(
                tenant,
                lock,
                () -> database.transaction(tx -> {
                    if (dryRun) {
                        tx.setRollbackOnly();
                    }
                    return work.apply(tx);
                }));
    }

    private <T> Uni<WriteResult<T>> run(
            Transaction tx, Grant.@Nullable Key key, Place place, boolean logged, Function<Change, Uni<T>> work) {
        return tx.query(
                        "select generation, nextval('change_number') from generation",
                        row -> new Version(row.number(0), row.number(1)))
                .map(versions ->
                        new Change(tx, new ChangeId(source, versions.get(0)), key, place, logged, changeLog, outbox))
                .chain(change ->
                        work.apply(change).chain(result -> change.finish().map(id -> new WriteResult<>(result, id))));
    }

    @Scheduled(every = "1h", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> dropOldChanges() {
        return changeLog.dropBefore(Instant.now().minus(retention));
    }
}
