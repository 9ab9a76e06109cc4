package dev.sluice.store.change;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Who changed what and when, in parts of a bounded size. Undo and republishing read it. */
public final class ChangeLog {
    private ChangeLog() {}

    static Uni<Void> append(
            ChangeId id, int part, @Nullable String keyId, Instant time, Place place, List<Edit> edits) {
        return Sql.run(
                "insert into change_log (id, part, key_id, made_at, place, edits, has_deletes) values ($1, $2, $3, $4, $5, $6, $7)",
                id.toString(),
                part,
                keyId,
                time.atOffset(ZoneOffset.UTC),
                Json.write(place),
                Json.write(edits),
                edits.stream().anyMatch(edit -> edit.after() == null));
    }

    public static Uni<Optional<Place>> place(ChangeId id) {
        return Sql.first(
                "select place from change_log where id = $1 and part = 0",
                row -> Json.read(row.text(0), Place.class),
                id.toString());
    }

    /** Runs {@code step} on each part of the change's edits, the last part first. */
    public static Uni<Void> eachPart(ChangeId id, Function<List<Edit>, Uni<?>> step) {
        return Sql.query(
                        "select part from change_log where id = $1 order by part desc",
                        row -> (int) row.number(0),
                        id.toString())
                .chain(parts -> Sql.each(parts, part -> edits(id, part).chain(step::apply)));
    }

    /** Runs {@code step} on every logged delete, one part at a time. It blocks, and so may {@code step}. */
    public static void eachDelete(Consumer<List<Edit>> step) {
        List<SqlRow> parts = Sql.blocking(
                () -> Sql.session(() -> Sql.query("select id, part from change_log where has_deletes", row -> row)));
        for (SqlRow part : parts) {
            List<Edit> edits =
                    Sql.blocking(() -> Sql.session(() -> edits(ChangeId.parse(part.text(0)), (int) part.number(1))));
            step.accept(edits.stream().filter(edit -> edit.after() == null).toList());
        }
    }

    static Uni<Void> dropBefore(Instant time) {
        return Sql.untilNone(() -> Sql.transaction(() -> Sql.update(
                "delete from change_log where ctid = any(array(select ctid from change_log where made_at < $1 limit 200))",
                time.atOffset(ZoneOffset.UTC))));
    }

    private static Uni<List<Edit>> edits(ChangeId id, int part) {
        return Sql.first(
                        "select edits from change_log where id = $1 and part = $2",
                        row -> List.of(Json.read(row.text(0), Edit[].class)),
                        id.toString(),
                        part)
                .map(edits -> edits.orElseThrow(() -> Refusal.notFound("Change " + id + " is too old to be undone.")));
    }
}
