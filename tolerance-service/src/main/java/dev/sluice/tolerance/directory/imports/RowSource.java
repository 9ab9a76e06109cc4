package dev.sluice.tolerance.directory.imports;

import dev.sluice.kit.imports.ImportProblems;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** One format of a directory file. */
interface RowSource {
    /** Reads the file again, and gives the valid rows on the {@code wanted} lines. The others become problems. */
    Stream<ImportRow> rows(ImportProblems problems, IntPredicate wanted);

    /** Whether a mailbox with no group in the file is in none. */
    boolean hasGroups();

    /** Whether the format holds only aliases, and so says nothing about the users that it lacks. */
    boolean isAliasMap();
}
