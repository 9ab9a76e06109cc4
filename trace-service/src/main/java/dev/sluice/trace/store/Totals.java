package dev.sluice.trace.store;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Transaction;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Keeps the running totals of each scope and day. They follow what is stored and purged by a few seconds. */
@Singleton
public class Totals {
    private static final int AT_ONCE = 20_000;

    private static final String ADD = """
            with taken as (
                delete from untallied where ctid = any(array(select ctid from untallied limit %d)) returning *),
            spread as (
                select scope, holder, day, verdict, spam_domain, count
                from taken, lateral (values
                    ('provider', 0), ('account:' || account_id, account_id), ('domain:' || domain_id, account_id),
                    ('group:' || group_id, account_id), ('mailbox:' || mailbox_id, account_id)) level (scope, holder)
                where scope is not null and day = any(array(select day from kept_day))),
            totals as (
                insert into total
                select scope, holder, day,
                    coalesce(sum(count) filter (where verdict = 'clean'), 0),
                    coalesce(sum(count) filter (where verdict = 'possible_spam'), 0),
                    coalesce(sum(count) filter (where verdict = 'spam'), 0),
                       coalesce(sum(count) filter (where verdict = 'missed_spam'), 0),
                       coalesce(sum(count) filter (where verdict = 'false_alarm'), 0)
                from spread group by scope, holder, day
                on conflict (scope, account_id, day) do update set
                    clean = total.clean + excluded.clean,
                    possible_spam = total.possible_spam + excluded.possible_spam,
                    spam = total.spam + excluded.spam,
                    missed_spam = total.missed_spam + excluded.missed_spam,
                    false_alarms = total.false_alarms + excluded.false_alarms),
            senders as (
                insert into spam_total
                select scope, holder, day, spam_domain, sum(count)
                from spread where spam_domain is not null group by scope, holder, day, spam_domain
                on conflict (scope, account_id, day, domain) do update set count = spam_total.count + excluded.count
                returning *)
            select (select count(*) from taken), (select json_agg(senders)::text from senders where count = 0)
            """.formatted(AT_ONCE);

    /** Who wrote to a purged mailbox must not stay behind as a row that counts nothing. */
    private static final String REMOVE_EMPTIED = """
            delete from spam_total kept using json_populate_recordset(null::spam_total, $1::text::json) emptied
            where (kept.scope, kept.account_id, kept.day, kept.domain)
                = (emptied.scope, emptied.account_id, emptied.day, emptied.domain)
            """;

    private final Retry retry;
    private final Database database;

    private record Added(long rows, @Nullable String emptied) {}

    Totals(Retry retry, Database database) {
        this.retry = retry;
        this.database = database;
    }

    /**
     * Extends an insert into the messages, or a delete from them, so that the totals follow. It then gives one row, with
     * the number of messages. Spam counts for the domain of its first sender, which is the header From if there is one.
     */
    static String counting(int sign, String statement) {
        return """
                with touched as (%s returning id, account_id, domain_id, group_id, mailbox_id, verdict, senders, feedback),
                noted as (
                    insert into untallied (account_id, domain_id, group_id, mailbox_id, day, verdict, spam_domain, count)
                    select account_id, domain_id, group_id, mailbox_id, day_of(id), verdict,
                        case when verdict = 'spam' then nullif(split_part(split_part(senders, chr(10), 2), '@', -1), '') end,
                        %d * count(*)
                    from touched group by 1, 2, 3, 4, 5, 6, 7
                    union all
                    select account_id, domain_id, group_id, mailbox_id, day_of(id), mistake(verdict, feedback), null, %2$d
                    from touched where mistake(verdict, feedback) is not null)
                select count(*) from touched
                """.formatted(statement, sign);
    }

    @Scheduled(
            every = "3s",
            concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
            skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    void catchUp() {
        long added;
        do {
            added = retry.untilDone("update the totals", () -> database.transaction(Totals::addSome));
        } while (added == AT_ONCE);
    }

    /** One replica at a time, since all of them would write the provider's rows. */
    private static Uni<Long> addSome(Transaction tx) {
        return tx.query("select pg_try_advisory_xact_lock(hashtext('total'))", row -> row.flag(0))
                .chain(locked -> locked.get(0) ? add(tx) : Uni.createFrom().item(0L));
    }

    private static Uni<Long> add(Transaction tx) {
        return tx.query(ADD, row -> new Added(row.number(0), row.textOrNull(1)))
                .map(rows -> rows.get(0))
                .call(added ->
                        added.emptied() == null ? Uni.createFrom().voidItem() : tx.run(REMOVE_EMPTIED, added.emptied()))
                .map(Added::rows);
    }
}
