package dev.sluice.trace.store;

import dev.sluice.events.message.DecisionRecord;
import dev.sluice.kit.db.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stores records, each once. */
@Singleton
public class MessageStore {
    /** Its second, third and fifth parameters are the ids of the accounts, domains and mailboxes. */
    private static final String INSERT = Totals.counting(1, """
            insert into message (%1$s)
            select %1$s from (select %2$s) given
            where account_id <> all(array(select id from deleted where level = 'account' and id = any($2::bigint[])))
              and domain_id <> all(array(select id from deleted where level = 'domain' and id = any($3::bigint[])))
              and coalesce(mailbox_id, -1) <> all(array(select id from deleted where level = 'mailbox' and id = any($5::bigint[])))
            on conflict do nothing
            """.formatted(
                    MessageRow.COLUMNS.stream().map(MessageRow.Column::name).collect(Collectors.joining(", ")),
                    IntStream.range(0, MessageRow.COLUMNS.size())
                            .mapToObj(MessageStore::unnested)
                            .collect(Collectors.joining(", "))));

    private final Retention retention;
    private final Database database;
    private final Deletions deletions;

    MessageStore(Retention retention, Database database, Deletions deletions) {
        this.retention = retention;
        this.database = database;
        this.deletions = deletions;
    }

    /** Gives how many were stored: not repeats, those that are too old, or those of something that is deleted. */
    public Supplier<Uni<Long>> storing(List<DecisionRecord> records) {
        LocalDate first = retention.firstDay();
        List<MessageRow> rows = new ArrayList<>(records.size());
        Set<LocalDate> days = new HashSet<>();
        for (DecisionRecord record : records) {
            LocalDate day = Retention.dayOf(record.time());
            if (!day.isBefore(first)) {
                days.add(day);
                rows.add(MessageRow.of(record));
            }
        }
        // Here, so that the event loop is left only the sending.
        Object[] columns =
                MessageRow.COLUMNS.stream().map(column -> column.of(rows)).toArray();
        return () -> retention
                .keep(days)
                .chain(() -> database.transaction(tx -> deletions
                        .holdOff(tx)
                        .chain(() -> tx.query(INSERT, row -> row.number(0), columns))
                        .map(stored -> stored.get(0))));
    }

    private static String unnested(int index) {
        MessageRow.Column column = MessageRow.COLUMNS.get(index);
        return "unnest($%d::%s[]) as %s".formatted(index + 1, column.type(), column.name());
    }
}
