package dev.sluice.trace.quarantine;

import dev.sluice.events.message.MessageIds;
import dev.sluice.events.settings.DigestPeriod;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.mail.smtp.Envelope;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.net.URI;
import java.security.SecureRandom;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Tells each mailbox of its newly held mail. A copy gets its digest's time when it is stored, so a period has one digest. */
@Singleton
class Digests {

    private static final int TICKET_BYTES = 24;
    private static final String NEXT =
            "select digest_at, digest_to, mailbox, account_id from held where digest_at <= now() and (select pg_try_advisory_xact_lock(hashtext('digest'))) order by digest_at limit 1";
    private static final String TAKE = """
     with taken as (update held set digest_at = null where digest_at <= now() and digest_to = $1 and mailbox = $2 and account_id = $3
                    returning id, state, node, coalesce(header_from, sender) as author, subject)
     select id::text, node, author, subject, count(*) over () from taken where state = 'held' order by id desc limit %d
     """.formatted(Releases.MOST);

    private final Database database;
    private final QuarantineSettings settings;
    private final Optional<URI> publicUrl;
    private final Wakeups wakeups;
    private final Counter made;

    private record Due(String to, String mailbox, long account) {}

    private record Row(UUID id, String node, DigestMail.Line line, long total) {}

    Digests(
            Database database,
            QuarantineSettings settings,
            @ConfigProperty(name = "sluice.public-url") Optional<URI> publicUrl,
            Wakeups wakeups,
            MeterRegistry metrics) {
        this.database = database;
        this.settings = settings;
        this.publicUrl = publicUrl;
        this.wakeups = wakeups;
        this.made = metrics.counter("sluice.quarantine.digests");
    }

    /** Null for no digest. A weekly one goes out on Monday. */
    static @Nullable Instant nextTime(DigestPeriod period, Instant now, LocalTime time, ZoneId zone) {
        LocalDate day = LocalDate.ofInstant(now, zone);
        day = day.atTime(time).atZone(zone).toInstant().isAfter(now) ? day : day.plusDays(1);
        return switch (period) {
            case DAILY -> day.atTime(time).atZone(zone).toInstant();
            case WEEKLY ->
                day.with(TemporalAdjusters.nextOrSame(DayOfWeek.MONDAY))
                        .atTime(time)
                        .atZone(zone)
                        .toInstant();
            case OFF -> null;
        };
    }

    Uni<Void> sendDue() {
        return Sql.untilNone(() -> database.transaction(tx -> tx.query(
                                NEXT, row -> new Due(row.text(1), row.text(2), row.number(3)))
                        .call(due -> Sql.each(due, one -> send(tx, one)))
                        .map(List::size))
                .invoke(sent -> {
                    if (sent > 0) {
                        wakeups.wake();
                    }
                }));
    }

    /** The holder of a link, with its items. */
    Uni<Map.Entry<Actor, List<UUID>>> open(@Nullable String ticket) {
        return database.read(tx -> tx.first(
                        "select account_id, items from digest_link where hash = sha256($1) and expires_at > now()",
                        row -> Map.entry(
                                Actor.ofLink(row.number(0), row.array(1, UUID.class)), row.array(1, UUID.class)),
                        Buffer.buffer(Objects.toString(ticket, ""))))
                .map(found -> found.orElseThrow(() -> new Refusal(
                        Refusal.Reason.UNAUTHENTICATED,
                        "This link is wrong, or older than 7 days. Sign in to see your held mail.")));
    }

    private Uni<Void> send(Transaction tx, Due due) {
        return tx.query(TAKE, Digests::row, due.to(), due.mailbox(), due.account())
                .chain(rows -> {
                    if (rows.isEmpty()) {
                        return Uni.createFrom().voidItem();
                    }
                    byte[] random = new byte[TICKET_BYTES];
                    new SecureRandom().nextBytes(random);
                    String ticket = HexFormat.of().formatHex(random);
                    DigestMail mail = new DigestMail(
                            settings.digestFrom()
                                    .orElse("postmaster"
                                            + due.to()
                                                    .substring(
                                                            Math.max(0, due.to().lastIndexOf('@')))),
                            due.to(),
                            due.mailbox(),
                            rows.stream().map(Row::line).toList(),
                            rows.get(0).total(),
                            publicUrl
                                    .map(url -> url.toString().replaceFirst("/$", "") + "/#/digest/" + ticket)
                                    .orElse(null),
                            settings.timeZone());
                    made.increment();
                    return tx.run(
                                    "insert into digest_link values (sha256($1), now() + interval '7 days', $2, $3)",
                                    Buffer.buffer(ticket),
                                    due.account(),
                                    rows.stream().map(Row::id).toArray(UUID[]::new))
                            .chain(() -> tx.run(
                                    "insert into errand (rank, node, envelope, message) values (1, $1, $2, $3)",
                                    rows.get(0).node(),
                                    Json.write(Envelope.of("", due.to())),
                                    Buffer.buffer(mail.compressed())));
                });
    }

    private static Row row(SqlRow row) {
        UUID id = UUID.fromString(row.text(0));
        return new Row(
                id,
                row.text(1),
                new DigestMail.Line(MessageIds.timeOf(id), row.textOrNull(2), row.textOrNull(3)),
                row.number(4));
    }
}
