package dev.sluice.store.change;

import dev.sluice.events.Source;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.Version;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Sql;
import io.quarkus.arc.properties.IfBuildProperty;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * Runs a write as one change, in one transaction with its log and its outbox rows.
 *
 * <p>A change holds its lane's lock from before it takes its number until it commits. So the writes to one domain lose
 * no update, and their versions and outbox ids are in the order in which they were acknowledged.
 */
@Singleton
@IfBuildProperty(name = "sluice.owns-policy", stringValue = "true")
public class Changes {
    // PostgreSQL keeps advisory locks with two numbers apart from those with one. The relay uses (0, 0).
    private static final String LOCK_LANE =
            "select pg_advisory_xact_lock_shared(0, 1)::text, pg_advisory_xact_lock(hashtextextended($1, 0))::text";
    private static final String LOCK_ALL_LANES = "select pg_advisory_xact_lock(0, 1)::text";

    private final WriterSlots slots;
    private final Source source;
    private final Duration retention;

    Changes(
            @ConfigProperty(name = "sluice.source") Source source,
            @ConfigProperty(name = "sluice.history.retention") Duration retention,
            @ConfigProperty(name = "quarkus.datasource.reactive.max-size") int poolSize) {
        this.slots = new WriterSlots(poolSize);
        this.source = source;
        this.retention = retention;
    }

    public Source source() {
        return source;
    }

    /** A change within one lane. It is refused when its place was deleted after the access check. */
    public <T> Uni<WriteResult<T>> inLane(Grant grant, Function<Change, Uni<T>> work) {
        Place place = grant.place();
        return slots.transaction(() -> lock(place.lane())
                .chain(() -> DeletedScopes.refuseAnyOf(place.chain()))
                .chain(() -> run(grant.key().id(), place, true, work)));
    }

    /** A change that may touch any lane, and so waits for all others. */
    public <T> Uni<WriteResult<T>> acrossLanes(String keyId, Place place, Function<Change, Uni<T>> work) {
        return slots.transaction(() -> Sql.run(LOCK_ALL_LANES).chain(() -> run(keyId, place, true, work)));
    }

    /** A change that the service makes itself, with no API key. It is logged and published, but not shown in history. */
    public <T> Uni<WriteResult<T>> purging(Scope lane, Function<Change, Uni<T>> work) {
        return slots.transaction(() -> lock(lane).chain(() -> run(null, Place.PROVIDER, true, work)));
    }

    /** A change that publishes stored facts again, and logs nothing. */
    public <T> Uni<WriteResult<T>> republishing(Scope lane, Function<Change, Uni<T>> work) {
        return slots.transaction(() -> lock(lane).chain(() -> run(null, Place.PROVIDER, false, work)));
    }

    /** Runs the change that {@code write} makes and rolls it back. The outcome says what would have happened. */
    public <T> Uni<WriteResult<T>> dryRun(Supplier<Uni<WriteResult<T>>> write) {
        return slots.transaction(() -> Panache.currentTransaction()
                .invoke(transaction -> transaction.markForRollback())
                .chain(write::get));
    }

    private static Uni<Void> lock(Scope lane) {
        return Sql.run(LOCK_LANE, lane.toString());
    }

    private <T> Uni<WriteResult<T>> run(
            @Nullable String keyId, Place place, boolean logged, Function<Change, Uni<T>> work) {
        return Sql.query(
                        "select generation, nextval('change_number') from generation",
                        row -> new Version(row.number(0), row.number(1)))
                .map(versions -> new Change(new ChangeId(source, versions.get(0)), keyId, place, logged))
                .chain(change ->
                        work.apply(change).chain(result -> change.finish().map(id -> new WriteResult<>(result, id))));
    }

    @Scheduled(every = "1h", delayed = "1m", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> dropOldChanges() {
        return ChangeLog.dropBefore(Instant.now().minus(retention));
    }
}
