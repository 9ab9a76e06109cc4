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
                                "The file has no header line. It needs the columns account and address, and may have group and aliasOf."));
        this.textLimit = textLimit;
    }

    /** The rows that are valid. The others become problems. */
    Stream<ImportRow> rows() {
        return table.rows(problems)
                .takeWhile(line -> !problems.isFull())
                .flatMap(line -> problems.attempt(line.number(), () -> ImportRow.parse(line, textLimit)).stream());
    }

    Uni<Void> inChunks(Predicate<ImportRow> wanted, Function<List<ImportRow>, Uni<?>> step) {
        Iterator<ImportRow> rows = rows().filter(wanted).iterator();
        // On a worker, since the next wanted row may be far down the file.
        return Multi.createBy()
                .repeating()
                .uni(() -> Workers.run(() -> {
                            List<ImportRow> chunk = new ArrayList<>();
                            while (chunk.size() < Sql.CHUNK && rows.hasNext()) {
                                chunk.add(rows.next());
                            }
                            return chunk;
                        })
                        .call(step))
                .whilst(chunk -> !chunk.isEmpty())
                .onItem()
                .ignoreAsUni();
    }
}
