package dev.sluice.domainspam.entries;

import dev.sluice.events.Typed;
import dev.sluice.kit.imports.Column;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.imports.TextLines;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns of a table with no header, such as Barracuda's: a sender, a word such as {@code exempt}, a comment. */
final class HeadlessTable {
    private static final Pattern SENDER = Pattern.compile("[^\\h<>@.:]*+[@.:][^\\h<>]++");
    private static final Pattern CELL_ENDS = Pattern.compile("[,;\\t]");

    private HeadlessTable() {}

    static Optional<CsvTable> find(String text, String separators) {
        return TextLines.of(text)
                .flatMap(line -> separators
                        .chars()
                        .filter(separator -> line.text().indexOf(separator) >= 0)
                        .mapToObj(separator -> byRow(text, line, (char) separator))
                        .flatMap(Optional::stream))
                .findFirst();
    }

    private static Optional<CsvTable> byRow(String text, TextLines.Line row, char separator) {
        List<String> cells = cells(row.text().split(String.valueOf(separator), CsvTable.HEADLESS_COLUMNS));
        int sender = first(cells, SENDER.asMatchPredicate());
        int kind = first(cells, HeadlessTable::isKind);
        if (sender < 0 || kind < 0) {
            return Optional.empty();
        }
        Map<Integer, Column> columns = sender == 0 && kind == 1
                ? Map.of(0, Column.PATTERN, 1, Column.KIND, 2, Column.COMMENT)
                : Map.of(sender, Column.PATTERN, kind, Column.KIND);
        int start = TextLines.of(text)
                .filter(line -> !isTitle(line))
                .findFirst()
                .orElse(row)
                .number();
        return Optional.of(CsvTable.headless(text, start, separator, columns));
    }

    private static boolean isTitle(TextLines.Line line) {
        List<String> cells = cells(CELL_ENDS.split(line.text(), CsvTable.HEADLESS_COLUMNS));
        return !line.text().contains("@")
                && first(cells, SENDER.asMatchPredicate().or(HeadlessTable::isKind)) < 0;
    }

    private static boolean isKind(String cell) {
        return KindWords.plain(cell).isPresent();
    }

    private static List<String> cells(String[] typed) {
        return Stream.of(typed).map(cell -> Typed.strip(cell.replace("\"", ""))).toList();
    }

    private static int first(List<String> cells, Predicate<String> wanted) {
        return IntStream.range(0, cells.size())
                .filter(i -> wanted.test(cells.get(i)))
                .findFirst()
                .orElse(-1);
    }
}
