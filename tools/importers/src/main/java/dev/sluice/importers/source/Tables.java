package dev.sluice.importers.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.command.terminal.Progress;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads whole tables as text. Only the columns asked for are read, and so no passwords. */
public final class Tables {
    private static final Set<Integer> BINARY = Set.of(Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB);
    private static final int FETCHED = 1000;

    private final Connection connection;
    private final Progress progress;
    private final String quote;

    /** One row. A column that is null, or that the table lacks, has no value. */
    public record Row(Map<String, String> values) {
        public Optional<String> find(String column) {
            return Optional.ofNullable(values.get(column));
        }

        public String text(String column) {
            return values.getOrDefault(column, "");
        }
    }

    Tables(Connection connection, Progress progress) throws SQLException {
        this.connection = connection;
        this.progress = progress;
        this.quote = connection.getMetaData().getIdentifierQuoteString();
    }

    public void each(String table, List<String> columns, Consumer<Row> step) throws SQLException {
        each(table, columns, List.of(), step);
    }

    /** Rows come in the order of the first {@code optional} column that is an id, if the table has one. */
    public void each(String table, List<String> required, List<String> optional, Consumer<Row> step)
            throws SQLException {
        progress.step("Reading the table " + table);
        List<String> columns = new ArrayList<>(required);
        columns.addAll(optional.isEmpty() ? optional : present(table, optional));
        String order = columns.stream()
                .filter(column -> column.endsWith("id") && optional.contains(column))
                .findFirst()
                .map(id -> " order by " + quoted(id))
                .orElse("");
        String names = columns.stream().map(this::quoted).collect(Collectors.joining(", "));
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(FETCHED);
            try (ResultSet rows = statement.executeQuery("select " + names + " from " + quoted(table) + order)) {
                while (rows.next()) {
                    step.accept(row(rows, columns));
                    progress.advance(1);
                }
            }
        }
    }

    private List<String> present(String table, List<String> columns) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet none = statement.executeQuery("select * from " + quoted(table) + " where 1 = 0")) {
            ResultSetMetaData layout = none.getMetaData();
            List<String> names = new ArrayList<>();
            for (int i = 1; i <= layout.getColumnCount(); i++) {
                names.add(layout.getColumnName(i).toLowerCase(Locale.ROOT));
            }
            return columns.stream().filter(names::contains).toList();
        }
    }

    private static Row row(ResultSet rows, List<String> columns) throws SQLException {
        Map<String, String> values = new HashMap<>();
        for (int i = 1; i <= columns.size(); i++) {
            String text;
            if (BINARY.contains(rows.getMetaData().getColumnType(i))) {
                byte[] bytes = rows.getBytes(i);
                text = bytes == null ? null : new String(bytes, UTF_8);
            } else {
                text = rows.getString(i);
            }
            if (text != null) {
                values.put(columns.get(i - 1), text);
            }
        }
        return new Row(values);
    }

    /** A name such as {@code option} is a keyword, and a table's name is the user's text. It may have a schema. */
    private String quoted(String name) {
        return Stream.of(name.split("\\.", -1))
                .map(part -> quote + part.replace(quote, quote + quote) + quote)
                .collect(Collectors.joining("."));
    }
}
