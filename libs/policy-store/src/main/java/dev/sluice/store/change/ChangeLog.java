package dev.sluice.store.change;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Who changed what and when, in parts of a bounded size. Undo and republishing read it. */
@Singleton
public class ChangeLog {
    private final Database database;

    ChangeLog(Database database) {
        this.database = database;
    }

    Uni<Void> append(
            Transaction tx,
            ChangeId id,
            int part,
            @Nullable String keyId,
            Instant time,
            Place place,
            List<Edit> edits) {
        return tx.run(
                "insert into change_log (id, part, key_id, made_at, place, edits, has_deletes) values ($1, $2, $3, $4, $5, $6, $7)",
                id.toString(),
                part,
                keyId,
                time.atOffset(ZoneOffset.UTC),
                Json.write(place),
                Json.write(edits),
                edits.stream().anyMatch(edit -> edit.after() == null));
    }

    public Uni<Optional<Place>> place(Transaction tx, ChangeId id) {
        return tx.first(
                "select place from change_log where id = $1 and part = 0",
                row -> Json.read(row.text(0), Place.class),
                id.toString());
    }

    /** Runs {@code step} on each part of the change's edits, the last part first. */
    public Uni<Void> eachPart(Transaction tx, ChangeId id, Function<List<Edit>, Uni<?>> step) {
        return tx.query(
                        "select part from change_log where id = $1 order by part desc",
                        row -> (int) row.number(0),
                        id.toString())
                .chain(parts -> Sql.each(parts, part -> edits(tx, id, part).chain(step::apply)));
    }

    /** Runs {@code step} on every logged delete, one part at a time. It blocks, and so may {@code step}. */
    public void eachDelete(Consumer<List<Edit>> step) {
        List<SqlRow> parts = Sql.blocking(
                () -> database.read(tx -> tx.query("select id, part from change_log where has_deletes", row -> row)));
        for (SqlRow part : parts) {
            List<Edit> edits = Sql.blocking(
                    () -> database.read(tx -> edits(tx, ChangeId.parse(part.text(0)), (int) part.number(1))));
            step.accept(edits.stream().filter(edit -> edit.after() == null).toList());
        }
    }

    Uni<Void> dropBefore(Instant time) {
        return Sql.untilNone(() -> database.transaction(tx -> tx.update(
                "delete from change_log where ctid = any(array(select ctid from change_log where made_at < $1 limit 200))",
                time.atOffset(ZoneOffset.UTC))));
    }

    private static Uni<List<Edit>> edits(Transaction tx, ChangeId id, int part) {
        return tx.first(
                        "select edits from change_log where id = $1 and part = $2",
                        row -> List.of(Json.read(row.text(0), Edit[].class)),
                        id.toString(),
                        part)
                .map(edits -> edits.orElseThrow(() -> Refusal.notFound("Change " + id + " is too old to be undone.")));
    }
}
