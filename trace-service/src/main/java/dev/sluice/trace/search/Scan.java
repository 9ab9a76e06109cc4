package dev.sluice.trace.search;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.message.MessageIds;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.request.Page;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ids of the newest messages that fit some criteria. It walks back in time in steps of a bounded number of
 * rows, so that it can stop at a deadline with all that it has found. Where several indexes could serve, they take
 * turns, since any of them moves the same cursor: the search then costs at most a few times what the best one would.
 */
public final class Scan {
    private static final int LONGEST_STEP = 8192;
    private static final int GROWTH = 4;

    private static final String STEP = """
            select count(*), (array_agg(id::text order by id))[1],
                coalesce(array_agg(id::text order by id desc) filter (where fits), '{}')
            from (select * from (%s) ranges order by id desc limit %s) step
            """;

    private final String table;
    private final List<Criterion> criteria;
    private final List<List<Criterion.Range>> indexes;
    private final UUID floor;
    private final int wanted;
    private final long deadline;
    private final List<UUID> found = new ArrayList<>();
    private UUID cursor;
    private int steps;
    private int rows;
    private boolean exhausted;

    /**
     * The ids, newest first.
     *
     * @param cutAt where to go on, if the time ran out
     */
    public record Found(List<UUID> ids, @Nullable UUID cutAt) {
        /** Null on the last page. */
        public @Nullable String next(Page page) {
            return cutAt == null ? page.next(ids, UUID::toString) : cutAt.toString();
        }
    }

    private record Step(long rows, @Nullable String last, List<String> fitting) {}

    private Scan(String table, List<Criterion> criteria, UUID floor, UUID cursor, int wanted, long deadline) {
        this.table = table;
        this.criteria = criteria;
        this.indexes = criteria.stream()
                .map(Criterion::ranges)
                .filter(ranges -> !ranges.isEmpty())
                .toList();
        this.floor = floor;
        this.cursor = cursor;
        this.wanted = wanted;
        this.deadline = deadline;
        this.rows = Math.max(wanted, 32);
    }

    /**
     * Needs a session.
     *
     * @param deadline by {@link System#nanoTime()}. One step is taken however late it is.
     */
    public static Uni<Found> run(
            Transaction tx,
            String table,
            List<Criterion> criteria,
            TimeRange times,
            @Nullable UUID after,
            int wanted,
            long deadline) {
        UUID ceiling = MessageIds.boundary(times.until());
        boolean resumes = after != null && after.toString().compareTo(ceiling.toString()) < 0;
        Scan scan = new Scan(
                table,
                criteria,
                MessageIds.boundary(times.since()),
                resumes ? requireNonNull(after) : ceiling,
                wanted,
                deadline);
        return Sql.untilNone(() -> scan.step(tx).map(more -> more ? 1 : 0))
                .map(nothing -> new Found(scan.found, scan.isDone() ? null : scan.cursor));
    }

    private boolean isDone() {
        return exhausted || found.size() == wanted;
    }

    private Uni<Boolean> step(Transaction tx) {
        Arguments arguments = new Arguments();
        String fits = criteria.stream()
                .map(criterion -> "(" + criterion.condition().apply(arguments) + ")")
                .collect(Collectors.joining(" and "));
        String limit = arguments.of((long) rows);
        String select = "(select id, %s as fits from %s where id >= %s and id < %s"
                .formatted(fits, table, arguments.of(floor), arguments.of(cursor));
        String ranges = indexes.isEmpty()
                ? select + " order by id desc limit " + limit + ")"
                : indexes.get(steps % indexes.size()).stream()
                        // With "=" the primary key would give this order too, and might be read to its end.
                        .map(range -> "%s and %s between %s and %3$s order by %2$s desc, id desc limit %4$s)"
                                .formatted(select, range.column(), arguments.of(range.value()), limit))
                        .collect(Collectors.joining(" union "));
        return tx.query(
                        STEP.formatted(ranges, limit),
                        row -> new Step(row.number(0), row.textOrNull(1), row.array(2, String.class)),
                        arguments.toArray())
                .map(step -> advance(step.get(0)));
    }

    private boolean advance(Step step) {
        step.fitting().stream()
                .limit(wanted - found.size())
                .map(UUID::fromString)
                .forEach(found::add);
        exhausted = step.rows() < rows;
        if (step.last() != null) {
            cursor = UUID.fromString(step.last());
        }
        if (++steps % Math.max(1, indexes.size()) == 0) {
            rows = Math.min(rows * GROWTH, LONGEST_STEP);
        }
        return !isDone() && System.nanoTime() - deadline < 0;
    }
}
