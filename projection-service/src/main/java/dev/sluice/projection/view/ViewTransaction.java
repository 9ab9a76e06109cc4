package dev.sluice.projection.view;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.outbox.Outbox;
import dev.sluice.outbox.OutboxRecord;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that holds the lock on the view, and so is its only writer. With one writer, outbox ids are in the order of commits. A replica
 * that freezes while it holds the lock loses it by the database's idle time-out.
 */
public final class ViewTransaction {
    private static final String LOCK_VIEW = """
            update view_state set batch = batch + 1, builder_heard = now()
            where builder is not distinct from $1::text and complete = ($1::text is null)
            returning batch, mark,
            """ + Sql.PLAN_ONCE;

    private static final Duration WHILE_BUILDING = Duration.ofMillis(200);

    private final long batch;
    private final boolean building;
    private long mark;

    private ViewTransaction(long batch, long mark, boolean building) {
        this.batch = batch;
        this.mark = mark;
        this.building = building;
    }

    /** Works on the complete view. While the view is being built it does nothing, and returns false. */
    public static Uni<Boolean> run(Function<ViewTransaction, Uni<?>> work) {
        return run(null, work);
    }

    /** Blocks until the work is done, and so also while the view is being built. */
    public static void runWhenComplete(String job, Retry retry, Function<ViewTransaction, Uni<?>> work) {
        while (!retry.untilDone(job, () -> run(work))) {
            Uni.createFrom()
                    .voidItem()
                    .onItem()
                    .delayIt()
                    .by(WHILE_BUILDING)
                    .await()
                    .indefinitely();
        }
    }

    /** Works on the view that {@code builder} is building. If another has taken over it does nothing, and returns false. */
    public static Uni<Boolean> run(@Nullable String builder, Function<ViewTransaction, Uni<?>> work) {
        return Sql.transaction(() -> Sql.first(
                        LOCK_VIEW, row -> new ViewTransaction(row.number(0), row.number(1), builder != null), builder)
                .chain(transaction -> transaction.isEmpty()
                        ? Uni.createFrom().item(false)
                        : transaction.get().apply(work).replaceWith(true)));
    }

    private Uni<Void> apply(Function<ViewTransaction, Uni<?>> work) {
        long before = mark;
        return work.apply(this)
                .chain(() -> mark == before
                        ? Uni.createFrom().voidItem()
                        : Sql.run("update view_state set mark = $1", mark));
    }

    public long batch() {
        return batch;
    }

    /** The outbox id of the newest effective record. */
    public long mark() {
        return mark;
    }

    boolean isBuilding() {
        return building;
    }

    /** Publishes what changed. A build publishes everything at its end instead. */
    Uni<Void> changed(List<OutboxRecord> records) {
        return building ? Uni.createFrom().voidItem() : publish(records);
    }

    public Uni<Void> publish(List<OutboxRecord> records) {
        return Outbox.append(records)
                .invoke(last -> mark = Math.max(mark, last))
                .replaceWithVoid();
    }

    /** A record of the effective topic; with no content, a tombstone. */
    public static OutboxRecord record(String key, @Nullable String content, @Nullable Instant written) {
        Map<String, String> headers = written == null
                ? Map.of()
                : Map.of(EffectiveRecord.WRITTEN_AT_HEADER, Long.toString(written.toEpochMilli()));
        return new OutboxRecord(Topics.EFFECTIVE, 0, key, content, headers);
    }
}
