package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.imports.ImportProblems;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A directory import's rows. They are read again for each pass, since a large file's would not fit the heap at once. */
final class ImportFile {
    final ImportProblems problems;
    final RowSource format;
    final boolean syncs;

    /** The lines of real mailboxes and of aliases. {@link #firstPass} fills them. */
    final BitSet mailboxLines = new BitSet();

    final BitSet aliasLines = new BitSet();

    ImportFile(String text, ImportMode mode, int textLimit, ImportProblems problems) {
        this.problems = problems;
        this.syncs = mode == ImportMode.SYNC;
        this.format = CsvRows.find(text, textLimit)
                .or(() -> VirtualMapRows.find(text))
                .orElseThrow(
                        () -> new InvalidValue(
                                "The file has no header line, and is no Postfix virtual map. It needs the column address, and may have account, group, aliasOf, type and forwards."));
    }

    /** Whether the file is another system's directory, whose aliases may lead elsewhere, or to other aliases. */
    boolean hasForeignAliases() {
        return syncs || format.isAliasMap();
    }

    /** The rows that are valid. The others become problems. */
    Stream<ImportRow> firstPass() {
        return format.rows(problems, line -> true).peek(row -> {
            if (row.isMailbox()) {
                (row.isAlias() ? aliasLines : mailboxLines).set(row.line());
            }
        });
    }

    /** Runs {@code step} on the rows of these lines, one chunk after the other. A line may have both kinds of row. */
    Uni<Void> inChunks(BitSet lines, boolean aliases, Function<List<ImportRow>, Uni<?>> step) {
        if (lines.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        Iterator<ImportRow> rows = format.rows(problems, line -> lines.get(line) && !problems.isWrong(line))
                .filter(row -> row.isAlias() == aliases)
                .iterator();
        return Multi.createBy()
                .repeating()
                .uni(() -> Workers.run(() -> nextChunk(rows)).call(step))
                .whilst(chunk -> chunk.size() == Sql.CHUNK)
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
