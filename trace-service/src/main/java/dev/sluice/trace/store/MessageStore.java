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
import java.util.stream.Stream;

/** Stores records, each once. */
@Singleton
public class MessageStore {
    private static final String INSERT = Totals.counting(1, insertInto("message", List.of()));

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
        List<DecisionRecord> rows = new ArrayList<>(records.size());
        Set<LocalDate> days = new HashSet<>();
        for (DecisionRecord record : records) {
            LocalDate day = Retention.dayOf(record.time());
            if (!day.isBefore(first)) {
                days.add(day);
                rows.add(record);
            }
        }
        // Here, so that the event loop is left only the sending.
        Object[] columns = columnsOf(rows).toArray();
        return () -> retention
                .keep(days)
                .chain(() -> database.transaction(tx -> deletions
                        .holdOff(tx)
                        .chain(() -> tx.query(INSERT, row -> row.number(0), columns))
                        .map(stored -> stored.get(0))));
    }

    /**
     * An insert of records into a table with the log's columns. It leaves out repeats, and those of something that is deleted.
     * Its parameters are {@link #columnsOf}, and then an array for each of {@code more}, given as {@code name type}.
     */
    public static String insertInto(String table, List<String> more) {
        List<String[]> columns = Stream.concat(
                        MessageRow.COLUMNS.stream().map(column -> column.name() + " " + column.type()), more.stream())
                .map(column -> column.split(" ", 2))
                .toList();
        // The second, third and fifth parameters are the ids of the accounts, domains and mailboxes.
        return """
     insert into %1$s (%2$s) select %2$s from (select %3$s) given
     where account_id <> all(array(select id from deleted where level = 'account' and id = any($2::bigint[])))
       and domain_id <> all(array(select id from deleted where level = 'domain' and id = any($3::bigint[])))
       and coalesce(mailbox_id, -1) <> all(array(select id from deleted where level = 'mailbox' and id = any($5::bigint[])))
     on conflict do nothing
     """.formatted(
                table,
                columns.stream().map(column -> column[0]).collect(Collectors.joining(", ")),
                IntStream.range(0, columns.size())
                        .mapToObj(i -> "unnest($%d::%s[]) as %s".formatted(i + 1, columns.get(i)[1], columns.get(i)[0]))
                        .collect(Collectors.joining(", ")));
    }

    public static List<Object> columnsOf(List<DecisionRecord> records) {
        List<MessageRow> rows = records.stream().map(MessageRow::of).toList();
        return MessageRow.COLUMNS.stream()
                .<Object>map(column -> column.of(rows))
                .toList();
    }
}
