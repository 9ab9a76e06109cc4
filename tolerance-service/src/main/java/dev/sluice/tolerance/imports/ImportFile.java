package dev.sluice.tolerance.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.request.Workers;
import dev.sluice.kit.table.Problems;
import dev.sluice.kit.table.Table;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A directory import's rows. They are read again for each pass, since a large file's would not fit the heap at once. */
final class ImportFile {
    final Problems problems = new Problems();

    private final Table table;
    private final int textLimit;

    ImportFile(String text, int textLimit) {
        this.table = Table.find(text, "address")
                .orElseThrow(
                        () -> new InvalidValue(
                                "The file has no header line. It needs the columns account and address, and may have group and aliasOf."))
                .withColumns(List.of("account", "group", "aliasOf"));
        this.textLimit = textLimit;
    }

    /** The rows that are valid. The others become problems. */
    Stream<ImportRow> rows() {
        return table.rows(problems)
                .takeWhile(line -> !problems.isFull())
                .flatMap(line -> problems.attempt(line.number(), () -> ImportRow.parse(line, textLimit)).stream());
    }

    /** Every chunk is handed over, even an empty one: a transaction that stays idle through a long file is ended. */
    Uni<Void> inChunks(Predicate<ImportRow> wanted, Function<List<ImportRow>, Uni<?>> step) {
        Iterator<ImportRow> rows = rows().iterator();
        return Multi.createBy()
                .repeating()
                .uni(() -> Workers.run(() -> nextChunk(rows))
                        .call(chunk -> step.apply(chunk.stream().filter(wanted).toList())))
                .whilst(chunk -> !chunk.isEmpty())
                .onItem()
                .ignoreAsUni();
    }

    private static List<ImportRow> nextChunk(Iterator<ImportRow> rows) {
        List<ImportRow> chunk = new ArrayList<>();
        while (chunk.size() < Sql.CHUNK && rows.hasNext()) {
            chunk.add(rows.next());
        }
        return chunk;
    }
}
