package dev.sluice.trace.quarantine;

import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.trace.store.Retention;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;

/** Where the messages' bytes are, in gzip: PostgreSQL, by the day on which they expire. Nothing else knows how they are stored. */
@Singleton
class BodyStore {
    private static final int CHUNK = 256 * 1024;

    private final Database database;

    /** One stored message. */
    record Key(LocalDate day, UUID id) {}

    BodyStore(Database database) {
        this.database = database;
    }

    /** Before the transaction that stores a message for this day. */
    Uni<Void> prepare(LocalDate day) {
        return database.read(
                tx -> tx.run("select keep_body_day($1) where not exists (select from body_day where day = $1)", day));
    }

    Uni<Void> store(Transaction tx, Key key, InputStream compressed) {
        AtomicInteger number = new AtomicInteger();
        return Sql.untilNone(() -> Workers.run(() -> compressed.readNBytes(CHUNK))
                .chain(bytes -> bytes.length == 0
                        ? Uni.createFrom().item(0)
                        : tx.run(
                                        "insert into body values ($1, $2, $3, $4) on conflict do nothing",
                                        key.day(),
                                        key.id(),
                                        number.getAndIncrement(),
                                        Buffer.buffer(bytes))
                                .replaceWith(bytes.length == CHUNK ? 1 : 0)));
    }

    /** Appends it to a file that exists. */
    Uni<Void> copy(Key key, Path file) {
        AtomicInteger number = new AtomicInteger();
        return Sql.untilNone(() -> database.read(tx -> tx.first(
                        "select bytes from body where day = $1 and id = $2 and chunk = $3",
                        row -> row.bytes(0),
                        key.day(),
                        key.id(),
                        number.getAndIncrement()))
                .chain(chunk -> {
                    if (chunk.isEmpty() && number.get() == 1) {
                        throw Refusal.notFound("The message has just expired, or was deleted.");
                    }
                    return chunk.isEmpty()
                            ? Uni.createFrom().item(0)
                            : Workers.run(() -> Files.write(file, chunk.get(), StandardOpenOption.APPEND))
                                    .replaceWith(chunk.get().length == CHUNK ? 1 : 0);
                }));
    }

    /** A day later than its copies, so that a release which was asked for in time can still be made. */
    Uni<Void> dropExpired() {
        return database.read(tx -> tx.query(
                        "select day::text from body_day where day < $1",
                        row -> LocalDate.parse(row.text(0)),
                        Retention.dayOf(Instant.now()).minusDays(1))
                .chain(days -> Sql.each(days, day -> tx.run("select drop_body_day($1)", day))));
    }
}
