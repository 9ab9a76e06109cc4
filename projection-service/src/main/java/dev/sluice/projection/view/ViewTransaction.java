package dev.sluice.projection.view;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Transaction;
import dev.sluice.outbox.Outbox;
import dev.sluice.outbox.OutboxRecord;
import io.smallrye.mutiny.Uni;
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
    private final Transaction tx;
    private final long batch;
    private final boolean building;
    private final Outbox outbox;
    private long mark;

    ViewTransaction(Transaction tx, long batch, long mark, boolean building, Outbox outbox) {
        this.tx = tx;
        this.batch = batch;
        this.mark = mark;
        this.building = building;
        this.outbox = outbox;
    }

    Uni<Void> apply(Function<ViewTransaction, Uni<?>> work) {
        long before = mark;
        return work.apply(this)
                .chain(() ->
                        mark == before ? Uni.createFrom().voidItem() : tx.run("update view_state set mark = $1", mark));
    }

    public Transaction tx() {
        return tx;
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
        return outbox.append(tx, records)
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
