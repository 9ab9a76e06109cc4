package dev.sluice.trace.statistics;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.trace.search.Readers;
import dev.sluice.trace.store.Retention;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.LocalDate;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Statistics, from the running totals. */
@Path("/api/v1/statistics")
@Tag(name = "Messages")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class StatisticsResource {
    private static final int DEFAULT_DAYS = 30;

    /** Spammers make up domains without end, so the totals that one request adds up are bounded. */
    private static final int MOST_SENDER_ROWS = 300_000;

    private static final String WANTED = "scope = $1 and account_id = $2 and day between $3 and $4";

    private static final String DAYS = """
            select day::text, clean, possible_spam, spam, missed_spam, false_alarms from total
            where %s and clean + possible_spam + spam > 0 order by day
            """.formatted(WANTED);

    private static final String SENDERS = """
            select domain, sum(count)::bigint as messages, (sum(count(*)) over ())::bigint
            from (select domain, count from spam_total where %s and count > 0 order by day desc limit %d) newest
            group by domain order by messages desc, domain limit 20
            """.formatted(WANTED, MOST_SENDER_ROWS);

    private final Access access;
    private final Readers readers;

    private record Ranked(Statistics.SpamSender sender, long rowsRead) {}

    StatisticsResource(Access access, Readers readers) {
        this.access = access;
        this.readers = readers;
    }

    @GET
    @Needs(Role.READ)
    @Operation(
            operationId = "getStatistics",
            summary = "Count a scope's mail by day and verdict, and its spam by sender")
    public Uni<Statistics> get(
            @QueryParam("scope") @Parameter(description = "The key's own if left out") @Nullable ScopeName scope,
            @QueryParam("since")
                    @Parameter(
                            description =
                                    "A date or an RFC 3339 time, whose whole day in UTC counts. If left out, 30 days are shown.")
                    @Nullable
                    String since,
            @QueryParam("until") @Parameter(description = "The same. Today if left out.") @Nullable String until) {
        Grant grant = access.granted();
        TimeRange times = TimeRange.parse(since, until);
        LocalDate last = Retention.dayOf(times.until().minusNanos(1));
        LocalDate first = since != null
                ? Retention.dayOf(times.since())
                : (until == null ? Retention.dayOf(Instant.now()) : last).minusDays(DEFAULT_DAYS - 1);
        Object[] wanted = {
            grant.scope().toString(), requireNonNullElse(grant.place().accountId(), 0L), first, last
        };
        return readers.read(
                grant.key(),
                tx -> tx.query(DAYS, StatisticsResource::day, wanted)
                        .chain(days -> tx.query(SENDERS, StatisticsResource::ranked, wanted)
                                .map(senders -> new Statistics(
                                        days,
                                        senders.stream().map(Ranked::sender).toList(),
                                        senders.stream().allMatch(each -> each.rowsRead() < MOST_SENDER_ROWS)))));
    }

    private static Statistics.Day day(SqlRow row) {
        return new Statistics.Day(
                LocalDate.parse(row.text(0)),
                row.number(1),
                row.number(2),
                row.number(3),
                row.number(4),
                row.number(5));
    }

    private static Ranked ranked(SqlRow row) {
        return new Ranked(new Statistics.SpamSender(row.text(0), row.number(1)), row.number(2));
    }
}
