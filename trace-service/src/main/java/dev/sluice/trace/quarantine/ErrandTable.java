package dev.sluice.trace.quarantine;

import dev.sluice.events.message.MailText;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.mail.quarantine.Errand;
import dev.sluice.mail.smtp.Envelope;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Hands errands to the edge nodes, and takes their results.
 *
 * <ol>
 *   <li>An errand is offered to one node: that which held the message, or any once that is no longer heard.
 *   <li>The node fetches the message, which only the errand's taker may. From then on it may have been sent.
 *   <li>If the taker is no longer heard, an errand that it had not fetched is offered again. A release that it had
 *       fetched fails, for a person to decide.
 * </ol>
 */
@Singleton
class ErrandTable {
    private static final String UNHEARD =
            "not exists (select from node where node.id = errand.%s and heard > now() - $1::bigint * interval '1 millisecond')";
    private static final String TAKE = """
     update errand set taken_by = $2 where id = any(array(
         select id from errand
         where not abandoned and not_before <= now() and (taken_by = $2 or (taken_by is null and (node = $2 or %s)))
         order by rank, created limit 20 for update skip locked))
     returning id::text, envelope, case when rank = 0 then item::text end, lesson
     """.formatted(UNHEARD.formatted("node"));
    private static final String FETCH = """
     with mine as (update errand set fetched = true where id = $1 and taken_by = $2 and not abandoned returning item, message)
     select body_day::text, body::text, coalesce(message, '') from mine left join held on held.id = item and state <> 'deleted'
     """;
    private static final String OFFER_AGAIN =
            "update errand set taken_by = null, fetched = false where taken_by is not null and (rank > 0 or not fetched) and "
                    + UNHEARD.formatted("taken_by");
    private static final String ABANDON = """
     with lost as (update errand set abandoned = true where rank = 0 and fetched and not abandoned and %s returning item, taken_by)
     update held set state = 'failed', failure = 'It may have been sent: the node ' || taken_by || ' took it, and has not been heard since.'
     from lost where id = item and state = 'releasing'
     """.formatted(UNHEARD.formatted("taken_by"));

    private final Database database;
    private final Feedback feedback;
    private final Wakeups wakeups;
    private final QuarantineSettings settings;
    private final Counter sent;
    private final Counter failed;

    /** An errand's message: a stored one, or else a digest. */
    record Payload(BodyStore.@Nullable Key body, Buffer digest) {}

    private record Ended(@Nullable String release, boolean abandoned, boolean byAdmin) {}

    ErrandTable(
            Database database, Feedback feedback, Wakeups wakeups, QuarantineSettings settings, MeterRegistry metrics) {
        this.database = database;
        this.feedback = feedback;
        this.wakeups = wakeups;
        this.settings = settings;
        this.sent = metrics.counter("sluice.quarantine.releases", "result", "sent");
        this.failed = metrics.counter("sluice.quarantine.releases", "result", "failed");
    }

    Uni<Void> heard(String node) {
        return database.read(tx -> tx.run(
                "insert into node values ($1, now()) on conflict (id) do update set heard = now() where node.heard < now() - $2::bigint * interval '1 millisecond'",
                node,
                settings.nodeTimeout().toMillis() / 10));
    }

    Uni<List<Errand>> take(String node) {
        return database.read(
                tx -> tx.query(TAKE, ErrandTable::errand, settings.nodeTimeout().toMillis(), node));
    }

    Uni<Payload> fetch(UUID errand, String node) {
        return database.read(tx -> tx.first(
                        FETCH,
                        row -> new Payload(
                                row.textOrNull(0) == null
                                        ? null
                                        : new BodyStore.Key(LocalDate.parse(row.text(0)), UUID.fromString(row.text(1))),
                                Buffer.buffer(row.bytes(2))),
                        errand,
                        node))
                .map(found -> found.orElseThrow(
                        () -> new Refusal(Refusal.Reason.CONFLICT, "This errand is no longer the node's.")));
    }

    /** A repeat does nothing. */
    Uni<Void> finish(UUID errand, String node, @Nullable String failure) {
        return database.transaction(tx -> tx.first(
                                "select case when rank = 0 then item::text end, abandoned, by_admin from errand where id = $1 and taken_by = $2 for update",
                                row -> new Ended(row.textOrNull(0), row.flag(1), row.flag(2)),
                                errand,
                                node)
                        .chain(found -> found.isEmpty()
                                ? Uni.createFrom().voidItem()
                                : finish(tx, errand, found.get(), failure)))
                .invoke(wakeups::wake);
    }

    Uni<Void> recoverFromLostNodes() {
        long timeout = settings.nodeTimeout().toMillis();
        return database.transaction(tx -> tx.run(OFFER_AGAIN, timeout)
                .chain(() -> tx.run(ABANDON, timeout))
                .chain(() -> tx.run("delete from errand where rank > 0 and created < now() - interval '1 day'")));
    }

    private Uni<Void> finish(Transaction tx, UUID errand, Ended ended, @Nullable String failure) {
        if (ended.release() == null) {
            return tx.run(
                    failure == null
                            ? "delete from errand where id = $1"
                            : "update errand set taken_by = null, fetched = false, not_before = now() + interval '10 minutes' where id = $1",
                    errand);
        }
        UUID item = UUID.fromString(ended.release());
        (failure == null ? sent : failed).increment();
        if (failure != null) {
            return tx.run("delete from errand where id = $1", errand)
                    .chain(() -> ended.abandoned()
                            ? Uni.createFrom().voidItem()
                            : tx.run(
                                    "update held set state = 'failed', failure = $2 where id = $1 and state = 'releasing'",
                                    item,
                                    MailText.line(failure, 400)));
        }
        // A late result also withdraws the second try that someone has asked for meanwhile.
        return tx.run("delete from errand where item = $1 and rank = 0", item)
                .chain(() -> tx.run(
                        "update held set state = 'released', failure = null where id = $1 and state <> 'deleted'",
                        item))
                .chain(() -> feedback.record(tx, item, false, ended.byAdmin()));
    }

    private static Errand errand(SqlRow row) {
        String envelope = row.textOrNull(1);
        String item = row.textOrNull(2);
        String lesson = row.textOrNull(3);
        return new Errand(
                UUID.fromString(row.text(0)),
                envelope == null ? null : Json.read(envelope, Envelope.class),
                item == null ? null : UUID.fromString(item),
                lesson == null ? null : Json.read(lesson, Errand.Lesson.class));
    }
}
