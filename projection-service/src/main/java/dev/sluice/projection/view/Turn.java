package dev.sluice.projection.view;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.outbox.Message;
import dev.sluice.kit.outbox.Outbox;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One transaction as the projection's only writer. With one writer, outbox ids are in the order of commits. A replica
 * that freezes in its turn loses it to the database's idle time-out.
 */
public final class Turn {
    private static final String TAKE = """
            update view_state set batch = batch + 1, builder_heard = now()
            where builder is not distinct from $1::text and complete = ($1::text is null)
            returning batch, mark
            """;

    private final long batch;
    private final boolean building;
    private long mark;

    private Turn(long batch, long mark, boolean building) {
        this.batch = batch;
        this.mark = mark;
        this.building = building;
    }

    /** Works on the complete view. While the view is being built it does nothing, and gives false. */
    public static Uni<Boolean> take(Function<Turn, Uni<?>> work) {
        return take(null, work);
    }

    /** Works on the view that {@code builder} is building. If another has taken over it does nothing, and gives false. */
    public static Uni<Boolean> take(@Nullable String builder, Function<Turn, Uni<?>> work) {
        return Sql.transaction(() -> Sql.first(
                        TAKE, row -> new Turn(row.number(0), row.number(1), builder != null), builder)
                .chain(turn -> turn.isEmpty()
                        ? Uni.createFrom().item(false)
                        : turn.get().run(work).replaceWith(true)));
    }

    private Uni<Void> run(Function<Turn, Uni<?>> work) {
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
    Uni<Void> changed(List<Message> records) {
        return building ? Uni.createFrom().voidItem() : publish(records);
    }

    public Uni<Void> publish(List<Message> records) {
        return Outbox.append(records)
                .invoke(last -> mark = Math.max(mark, last))
                .replaceWithVoid();
    }

    /** A record of the effective topic; with no content, a tombstone. */
    public static Message record(String key, @Nullable String content, @Nullable Instant written) {
        Map<String, String> headers = written == null
                ? Map.of()
                : Map.of(EffectiveRecord.WRITTEN_AT_HEADER, Long.toString(written.toEpochMilli()));
        return new Message(Topics.EFFECTIVE, 0, key, content, headers);
    }
}
