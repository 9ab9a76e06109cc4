package dev.sluice.trace.store;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.scope.Level;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** Remembers the accounts, domains and mailboxes that were deleted, and purges their records and kept mail. */
@Startup
@Singleton
public class Deletions {
    private static final List<Level> LEVELS = List.of(Level.ACCOUNT, Level.DOMAIN, Level.MAILBOX);

    private static final String GIVEN =
            "unnest($1::text[], $2::bigint[], $3::bigint[], $4::bigint[]) given (level, id, generation, counter)";

    private static final String REMEMBER = """
            insert into deleted (level, id, generation, counter) select * from %s
            on conflict (level, id) do update
            set (generation, counter, purged_at) = (excluded.generation, excluded.counter, null)
            where (deleted.generation, deleted.counter) < (excluded.generation, excluded.counter)
            """.formatted(GIVEN);

    private static final String RESTORE = """
            delete from deleted using %s
            where (deleted.level, deleted.id) = (given.level, given.id)
              and (deleted.generation, deleted.counter) < (given.generation, given.counter)
            """.formatted(GIVEN);

    private static final int SCOPES_AT_ONCE = 200;
    private static final int ROWS_AT_ONCE = 5000;
    private static final int HELD_AT_ONCE = 500;

    private final Retry retry;
    private final Counter purged;
    private final Database database;

    Deletions(Retry retry, MeterRegistry metrics, Database database) {
        this.retry = retry;
        this.purged = metrics.counter("sluice.trace.purged");
        this.database = database;
    }

    /** Until its transaction ends no delete is noted, so a record either sees the delete or is seen by its purge. */
    public Uni<Void> holdOff(Transaction tx) {
        return tx.run("select pg_advisory_xact_lock_shared(hashtext('deleted'))");
    }

    /** Notes the deletes among these events of the directory, and what a restore from backup has brought back. */
    public Uni<Void> follow(List<InputEvent> events) {
        Map<Boolean, List<InputEvent>> isDelete = events.stream()
                .filter(event -> event.subject() instanceof DirectoryItem)
                .filter(event -> LEVELS.contains(event.subject().scope().level()))
                .collect(Collectors.toMap(
                        InputEvent::key,
                        event -> event,
                        BinaryOperator.maxBy(Comparator.comparing(InputEvent::version))))
                .values()
                .stream()
                .filter(event -> event.after() == null || event.version().generation() > 1)
                .collect(Collectors.groupingBy(event -> event.after() == null));
        return isDelete.isEmpty()
                ? Uni.createFrom().voidItem()
                : database.transaction(tx -> tx.run("select pg_advisory_xact_lock(hashtext('deleted'))")
                        .chain(() -> apply(tx, REMEMBER, isDelete.getOrDefault(true, List.of())))
                        .chain(() -> apply(tx, RESTORE, isDelete.getOrDefault(false, List.of()))));
    }

    Uni<Void> forgetBefore(Transaction tx, Instant time) {
        return Sql.untilNone(() -> tx.update(
                "delete from deleted where ctid = any(array(select ctid from deleted where purged_at < $1 limit 5000))",
                time.atOffset(ZoneOffset.UTC)));
    }

    /** It goes round the levels, so that a large account's purge does not hold up a mailbox's. */
    @Scheduled(
            every = "2s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void purge() {
        boolean more = retry.untilDone(
                        "purge messages",
                        () -> database.read(tx -> tx.first(
                                "select true from deleted where purged_at is null limit 1", row -> row.flag(0))))
                .isPresent();
        while (more) {
            more = false;
            for (Level level : LEVELS) {
                more |= retry.untilDone("purge messages", () -> database.transaction(tx -> purgeSome(tx, level)));
            }
        }
    }

    /** False when there was nothing to do. */
    private Uni<Boolean> purgeSome(Transaction tx, Level level) {
        return tx.query(
                        "select id from deleted where level = $1 and purged_at is null limit %d for update skip locked"
                                .formatted(SCOPES_AT_ONCE),
                        row -> row.number(0),
                        level.spelling())
                .chain(ids -> ids.isEmpty()
                        ? Uni.createFrom().item(false)
                        : purgeSome(tx, level, ids.toArray(Long[]::new)).replaceWith(true));
    }

    private Uni<Void> purgeSome(Transaction tx, Level level, Long[] ids) {
        String delete = Totals.counting(-1, """
                delete from message using (select id as doomed from message where %s_id = any($1) limit %d) found
                where id = doomed
                """.formatted(level.spelling(), ROWS_AT_ONCE));
        String deleteHeld = "delete from held where id = any(array(select id from held where %s_id = any($1) limit %d))"
                .formatted(level.spelling(), HELD_AT_ONCE);
        return tx.query(delete, row -> row.number(0), (Object) ids)
                .call(() -> tx.run(deleteHeld, (Object) ids))
                .chain(rows -> {
                    purged.increment(rows.get(0).doubleValue());
                    return rows.get(0) > 0
                            ? Uni.createFrom().voidItem()
                            : tx.run("""
                            update deleted set purged_at = now() where level = $1 and id = any($2)
                            and not exists (select from message where %s_id = deleted.id)
                            and not exists (select from held where %1$s_id = deleted.id)
                            """.formatted(level.spelling()), level.spelling(), ids);
                });
    }

    private static Uni<Void> apply(Transaction tx, String sql, List<InputEvent> events) {
        return Sql.inChunks(
                events,
                chunk -> tx.run(
                        sql,
                        Sql.texts(
                                chunk, event -> event.subject().scope().level().spelling()),
                        Sql.numbers(chunk, event -> event.subject().scope().id()),
                        Sql.numbers(chunk, event -> event.version().generation()),
                        Sql.numbers(chunk, event -> event.version().counter())));
    }
}
