package dev.sluice.projection.history;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.request.Page;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the history. */
@Singleton
class ChangeList {
    // Names do not change, so the present name of a place is the one it had. A deleted place has none.
    private static final String PAGE = """
            select id, millis, number, api_key, count, array_to_string(edits, chr(10)),
                   account_id, domain_id, group_id, mailbox_id,
                   (select name from item where key = 'domain:' || domain_id),
                   (select name from item where key = 'mailbox:' || mailbox_id), key_name
            from change where %s and %s and (millis, number) < ($3, $4)
            order by millis desc, number desc limit $5
            """;

    // The same columns for what changes above an account or a domain did within it.
    private static final String PARTS = """
            select id, millis, number, api_key, count,
                   (select string_agg(edit, chr(10)) from (
                        select unnest(edits) as edit from change_part where id = page.id and %1$s limit %3$d) kept),
                   account_id, domain_id, null::bigint, null::bigint,
                   (select name from item where key = 'domain:' || domain_id), null, key_name
            from (select id, change.millis, number, api_key, key_name, sum(part.count)::bigint as count,
                         min(part.account_id) as account_id,
                         case when count(*) = 1 then min(part.domain_id) end as domain_id
                  from (select * from change_part where %1$s) part join change using (id)
                  where change.%2$s_id is null and (change.millis, number) < ($3, $4)
                  group by id, change.millis, number, api_key, key_name
                  order by change.millis desc, number desc limit $5) page
            """;

    private final Database database;

    /** The position of a page's last row, from which the next page continues. */
    private record Cursor(long millis, long number) {
        static final Cursor START = new Cursor(Long.MAX_VALUE, Long.MAX_VALUE);

        static Cursor parse(String text) {
            if (!text.matches("[0-9]{1,18}-[0-9]{1,18}")) {
                throw new InvalidValue(
                        "after must be the next of an earlier page, not \"%s\"".formatted(Typed.shortened(text)));
            }
            int dash = text.indexOf('-');
            return new Cursor(Long.parseLong(text.substring(0, dash)), Long.parseLong(text.substring(dash + 1)));
        }
    }

    ChangeList(Database database) {
        this.database = database;
    }

    /** The changes at or below {@code scope} that were made within {@code tenant}, which leaves out a domain's earlier owners. */
    Uni<ChangePage> read(Scope scope, Scope tenant, Page page, @Nullable String cursor) {
        String query = query(scope, tenant);
        Cursor after = cursor == null ? Cursor.START : Cursor.parse(cursor);
        return database.read(tx ->
                        tx.query(query, row -> row, scope.id(), tenant.id(), after.millis(), after.number(), (long)
                                page.wanted()))
                .map(rows -> new ChangePage(
                        page.items(rows, ChangeList::change),
                        page.next(rows, row -> row.number(1) + "-" + row.number(2))));
    }

    private static String query(Scope scope, Scope tenant) {
        String own = PAGE.formatted(within(scope, "$1"), within(tenant, "$2"));
        if (scope.level() != Level.ACCOUNT && scope.level() != Level.DOMAIN) {
            return own;
        }
        String parts = PARTS.formatted(
                within(scope, "$1") + " and " + within(tenant, "$2"),
                scope.level().spelling(),
                History.EDITS_KEPT);
        return "(%s) union all (%s) order by millis desc, number desc limit $5".formatted(own, parts);
    }

    private static String within(Scope scope, String parameter) {
        return scope.level() == Level.PROVIDER
                ? parameter + "::bigint is not null"
                : scope.level().spelling() + "_id = " + parameter;
    }

    private static ChangeView change(SqlRow row) {
        ChangeId id = ChangeId.parse(row.text(0));
        List<History.BeforeAndAfter> edits = row.text(5)
                .lines()
                .map(edit -> Json.read(edit, History.BeforeAndAfter.class))
                .toList();
        Place place = new Place(row.numberOrNull(6), row.numberOrNull(7), row.numberOrNull(8), row.numberOrNull(9));
        return new ChangeView(
                id,
                Instant.ofEpochMilli(row.number(1)),
                row.textOrNull(3),
                row.textOrNull(12),
                id.owner(),
                name(place.scope(), row.textOrNull(10), row.textOrNull(11)),
                row.number(4),
                edits.stream()
                        .map(History.BeforeAndAfter::before)
                        .filter(Objects::nonNull)
                        .toList(),
                edits.stream()
                        .map(History.BeforeAndAfter::after)
                        .filter(Objects::nonNull)
                        .toList());
    }

    private static String name(Scope scope, @Nullable String domain, @Nullable String mailbox) {
        if (domain != null && mailbox != null) {
            return "mailbox:" + mailbox.substring(0, mailbox.lastIndexOf('@') + 1) + domain;
        }
        return domain != null && scope.level() == Level.DOMAIN ? "domain:" + domain : scope.toString();
    }
}
