package dev.sluice.domainspam.entries;

import dev.sluice.kit.imports.Column;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.store.policy.ListEditor.Overwrite;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** One format of a list file. */
interface ListFormat {
    /** In the order in which they are tried. A table's column names are in {@link Column}. */
    List<ListFormat> ALL = List.of(
            table(text -> CsvTable.find(text, Column.PATTERN)),
            lines(UserPrefsReader::recognizes, UserPrefsReader::read, new Overwrite(false, false, false, true)),
            table(text -> HeadlessTable.find(text, ",;")),
            lines(AccessMapReader::recognizes, AccessMapReader::read, Overwrite.NOTHING),
            table(text -> HeadlessTable.find(text, "\t")),
            lines(text -> true, PlainListReader::read, Overwrite.NOTHING));

    /** Empty if the text has another format. Else reads it, and gives what it can say about an entry that exists. */
    Optional<Overwrite> read(String text, Drafts drafts);

    private static ListFormat table(Function<String, Optional<CsvTable>> find) {
        return (text, drafts) -> find.apply(text).map(table -> TableReader.read(table, drafts));
    }

    private static ListFormat lines(Predicate<String> recognizes, BiConsumer<String, Drafts> reader, Overwrite says) {
        return (text, drafts) -> {
            if (!recognizes.test(text)) {
                return Optional.empty();
            }
            reader.accept(text, drafts);
            return Optional.of(says);
        };
    }
}
