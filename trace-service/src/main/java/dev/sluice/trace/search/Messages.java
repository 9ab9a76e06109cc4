package dev.sluice.trace.search;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.message.MessageOutcome;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.messages.Replay;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.request.Page;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Searches the log. */
@Startup
@Singleton
public class Messages {
    public static final String REPLAYED = """
            id::text, coalesce(recipient, mailbox), mailbox, sender, coalesce(raw_header_from, header_from), client_ip,
            score, spf, dmarc, subject, rule, delivered_to, verdict = 'spam' and action = 'deliver'
            """;

    /** One lookup for each id, since only so does PostgreSQL go straight to its day. */
    private static final String BY_IDS = """
            select found.* from unnest($1::uuid[]) with ordinality wanted (uuid, position),
                lateral (select %s from message where id = wanted.uuid limit 1) found
            order by position
            """;

    private final Readers readers;
    private final Duration searchTime;
    private final Counter cutShort;

    private record Rows<T>(List<T> rows, @Nullable String next, boolean complete) {}

    Messages(
            Readers readers,
            @ConfigProperty(name = "sluice.messages.search-time", defaultValue = "2s") Duration searchTime,
            MeterRegistry metrics) {
        this.readers = readers;
        this.searchTime = searchTime;
        this.cutShort = metrics.counter("sluice.trace.searches.cut");
    }

    Uni<MessagePage> search(
            Grant grant,
            List<Criterion> filters,
            @Nullable String text,
            TimeRange times,
            Page page,
            @Nullable UUID after) {
        return readers.read(grant.key(), tx -> {
            long deadline = deadline();
            return meaningOf(tx, text, grant, times, deadline)
                    .map(byText -> Stream.of(byText, filters, List.of(Criterion.within(grant)))
                            .flatMap(List::stream)
                            .toList())
                    .chain(criteria -> Scan.run(tx, "message", criteria, times, after, page.wanted(), deadline))
                    .chain(found -> rows(tx, found, page, MessageView.COLUMNS, MessageView::of))
                    .invoke(found -> cutShort.increment(found.complete() ? 0 : 1))
                    .map(found -> new MessagePage(found.rows(), found.next(), found.complete()));
        });
    }

    Uni<Replay> replay(Grant grant, TimeRange times, Page page, @Nullable UUID after) {
        return readers.read(
                grant.key(),
                tx -> Scan.run(tx, "message", List.of(Criterion.within(grant)), times, after, page.wanted(), deadline())
                        .chain(found -> rows(tx, found, page, REPLAYED + ", null::text", Messages::replayed))
                        .map(found -> new Replay(found.rows(), found.next())));
    }

    public Uni<MessageView> byId(Grant.Key key, Role role, UUID id) {
        return readers.read(
                        key,
                        tx -> tx.first(
                                BY_IDS.formatted(MessageView.COLUMNS),
                                row -> Map.entry(MessageView.placeOf(row), MessageView.of(row)),
                                (Object) new UUID[] {id}))
                .map(found -> found.orElseThrow(
                        () -> Refusal.notFound("No message has that id. It may be older than the log keeps.")))
                .map(found -> {
                    key.require(role, found.getKey());
                    if (!found.getKey().within(key.tenant())) {
                        throw new Refusal(
                                Refusal.Reason.OUT_OF_SCOPE,
                                "This message came while its domain was in another account.");
                    }
                    return found.getValue();
                });
    }

    /** Text that is the id of a message in the scope finds by that id alone, and so by an index. */
    private static Uni<List<Criterion>> meaningOf(
            Transaction tx, @Nullable String text, Grant grant, TimeRange times, long deadline) {
        if (text == null) {
            return Uni.createFrom().item(List.of());
        }
        Criterion id = Criterion.id(text);
        return Scan.run(tx, "message", List.of(id, Criterion.within(grant)), times, null, 1, deadline)
                .map(found -> List.of(found.ids().isEmpty() ? Criterion.text(text) : id));
    }

    private static <T> Uni<Rows<T>> rows(
            Transaction tx, Scan.Found found, Page page, String columns, Function<SqlRow, T> read) {
        String next = found.next(page);
        return tx.query(BY_IDS.formatted(columns), read, (Object)
                        page.items(found.ids(), id -> id).toArray(UUID[]::new))
                .map(rows -> new Rows<>(rows, next, found.cutAt() == null));
    }

    /** Reads {@link #REPLAYED}, and then the attachments. */
    public static Replay.Message replayed(SqlRow row) {
        String attachments = row.textOrNull(13);
        return new Replay.Message(
                row.text(0),
                row.text(1),
                row.text(2),
                row.textOrNull(11),
                row.textOrNull(3),
                row.textOrNull(4),
                row.textOrNull(5),
                MessageView.score(row.textOrNull(6)),
                row.textOrNull(7),
                row.textOrNull(8),
                row.textOrNull(9),
                List.of(MessageOutcome.BY_SCANNER, "virus").contains(row.text(10))
                        || row.flag(12)
                        || (row.text(10).equals("attachment") && attachments == null),
                attachments == null ? null : attachments.lines().toList());
    }

    public long deadline() {
        return System.nanoTime() + searchTime.toNanos();
    }

    public static UUID parseId(String field, String typed) {
        String text = Typed.strip(typed);
        if (!text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
            throw new InvalidValue(
                    "%s must be as a list of messages gave it, not \"%s\"".formatted(field, Typed.shortened(text)));
        }
        return UUID.fromString(text);
    }
}
