package dev.sluice.command.terminal;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rows in columns, for people. Users' text cannot move the cursor or break a line. */
public final class Table {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

    private final List<List<Object>> cells = new ArrayList<>();

    public Table(String... headings) {
        cells.add(List.of((Object[]) headings));
    }

    /** A null is an empty cell, and a time is shown in the local zone. */
    public void add(@Nullable Object... row) {
        cells.add(Arrays.stream(row)
                .map(cell -> Objects.requireNonNullElse(cell, ""))
                .toList());
    }

    /** With a {@code '} before what a spreadsheet would run. */
    public String csv() {
        return cells.stream()
                .map(row -> row.stream()
                        .map(cell -> Text.safe(cell.toString()).replaceFirst("^\\s*[=+@-]", "'$0"))
                        .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(System.lineSeparator()));
    }

    public String orElse(String whenEmpty) {
        List<List<String>> rows = cells.stream()
                .map(row -> row.stream()
                        .map(cell -> cell instanceof OffsetDateTime time
                                ? TIME.format(time.atZoneSameInstant(ZoneId.systemDefault()))
                                : Text.safe(cell.toString()))
                        .toList())
                .toList();
        if (rows.size() == 1) {
            return whenEmpty;
        }
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        return rows.stream().map(row -> line(row, widths)).collect(Collectors.joining(System.lineSeparator()));
    }

    private static String line(List<String> row, int[] widths) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            line.append(row.get(column))
                    .append(" ".repeat(widths[column] + 2 - row.get(column).length()));
        }
        return line.toString().stripTrailing();
    }
}
