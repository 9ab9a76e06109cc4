package dev.sluice.outbox;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Queues records for Kafka in the caller's transaction. The relay sends each lane's in the order in which they were queued. */
@Singleton
public class Outbox {
    static final String CHANNEL = "sluice_outbox";

    // PostgreSQL delivers the notification at commit, and only once however often it is raised.
    private static final String APPEND = """
            with queued as (
                insert into outbox (topic, partition, key, value, headers, lane, overtakes)
                select topic, partition, key, value, headers, lane, overtakes
                from unnest($1::text[], $2::bigint[], $3::text[], $4::text[], $5::text[], $6::text[], $7::boolean[])
                    with ordinality as message (topic, partition, key, value, headers, lane, overtakes, position)
                order by position
                returning id)
            select max(id), pg_notify('sluice_outbox', '')::text from queued
            """;

    private static final String APPEND_BUNDLE = """
            insert into outbox (topic, partition, key, headers, lane, records, bundle) values ($1, $2, '', $3, $4, $5, $6)
            returning id, pg_notify('sluice_outbox', '')::text
            """;

    private final Database database;

    Outbox(Database database) {
        this.database = database;
    }

    /** Returns the outbox id of the last message, or 0 when there is none. */
    public Uni<Long> append(Transaction tx, List<OutboxRecord> messages) {
        AtomicLong last = new AtomicLong();
        return Sql.inChunks(
                        messages,
                        chunk -> Sql.each(
                                Bundle.runs(chunk),
                                run -> (Bundle.suits(run) ? insertBundle(tx, run) : insert(tx, run))
                                        .invoke(ids -> last.set(ids.get(0)))))
                .map(done -> last.get());
    }

    /** Blocks until the relay, here or in another replica, has sent all that is queued now. */
    public void awaitSent() throws InterruptedException {
        long last = number("select coalesce(max(id), 0) from outbox");
        while (number("select count(*) from (select from outbox where id <= $1 limit 1) waiting", last) > 0) {
            Thread.sleep(200);
        }
    }

    private long number(String sql, Object... parameters) {
        return Sql.blocking(() -> database.read(tx -> tx.query(sql, row -> row.number(0), parameters)))
                .get(0);
    }

    private static Uni<List<Long>> insert(Transaction tx, List<OutboxRecord> chunk) {
        return tx.query(
                APPEND,
                row -> row.number(0),
                Sql.texts(chunk, OutboxRecord::topic),
                Sql.numbers(chunk, message -> (long) message.partition()),
                Sql.texts(chunk, OutboxRecord::key),
                Sql.texts(chunk, OutboxRecord::value),
                Sql.texts(chunk, Outbox::headers),
                Sql.texts(chunk, OutboxRecord::lane),
                Sql.flags(chunk, OutboxRecord::overtakes));
    }

    private static Uni<List<Long>> insertBundle(Transaction tx, List<OutboxRecord> run) {
        OutboxRecord first = run.get(0);
        return tx.query(
                APPEND_BUNDLE,
                row -> row.number(0),
                first.topic(),
                Bundle.flip(first.partition()),
                headers(first),
                Objects.toString(first.lane(), null),
                run.size(),
                Buffer.buffer(Bundle.pack(run)));
    }

    private static @Nullable String headers(OutboxRecord message) {
        return message.headers().isEmpty() ? null : Json.write(message.headers());
    }
}
