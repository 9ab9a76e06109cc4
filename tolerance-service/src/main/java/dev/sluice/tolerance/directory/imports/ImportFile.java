package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.imports.ImportProblems;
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
    final ImportProblems problems = new ImportProblems();

    private final CsvTable table;
    private final int textLimit;

    ImportFile(String text, int textLimit) {
        this.table = CsvTable.find(text, "address")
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

    /** Runs {@code step} even on an empty chunk, since PostgreSQL ends a transaction that stays idle through a long file. */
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
