package dev.sluice.kit.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.kit.request.Fields;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A CSV file as a spreadsheet saves it: any usual separator, titles above the header, columns in any order or case. */
public final class CsvTable {
    /** How many columns a file with no header may have. */
    public static final int HEADLESS_COLUMNS = 12;

    private static final int TITLE_LINES = 20;
    private static final String SEPARATORS = ",;\t|";
    private static final Pattern REMARK = Pattern.compile("\\([^()]*+\\)|\\[[^\\[\\]]*+]");
    private static final Pattern COMMENT = Pattern.compile("\\h*+(#|;\\h).*+");
    private static final Pattern ENTRY_LIKE = Pattern.compile("[^.]*+\\..++");
    private static final Set<String> ON = Set.of("1", "true", "t", "yes", "y", "on", "x");
    private static final Set<String> OFF =
            Set.of("0", "false", "f", "no", "n", "off", "disabled", "inactive", "deleted", "removed", "expired");

    private final String text;
    private final Header header;
    private final Map<Column, List<String>> columns = new EnumMap<>(Column.class);

    /** {@code names} are as {@link Column} spells them, and {@code spelled} as the file does: none without a header line. */
    private record Header(int start, int line, char separator, List<String> names, List<String> spelled) {}

    /** One row that is not empty. {@code number} is the line of the file that it starts on, from 1. */
    public record Line(int number, Fields cells) {}

    private CsvTable(String text, Header header) {
        this.text = text;
        this.header = header;
        for (Column column : Column.values()) {
            columns.put(column, column.among(header.names()));
        }
    }

    /** Finds the first line that has the first column's best name, or else the first that has any name of these columns. */
    public static Optional<CsvTable> find(String text, Column... anyOf) {
        return find(text, names -> names.contains(anyOf[0].best()))
                .or(() -> find(
                        text,
                        names -> !looksLikeARow(names)
                                && Stream.of(anyOf)
                                        .anyMatch(column -> !column.among(names).isEmpty())));
    }

    /** A file with no header line, whose rows start on line {@code first}. It may have lines that are comments. */
    public static CsvTable headless(String text, int first, char separator, Map<Integer, Column> byPosition) {
        List<String> names = IntStream.range(0, HEADLESS_COLUMNS)
                .mapToObj(i -> byPosition.containsKey(i) ? byPosition.get(i).best() : "#" + (i + 1))
                .toList();
        String rows = text.lines()
                .skip(first - 1L)
                .map(line -> COMMENT.matcher(line).matches() ? "" : line)
                .collect(Collectors.joining("\n"));
        return new CsvTable(rows, new Header(0, first, separator, names, List.of()));
    }

    /** A line that holds an address is no header. */
    private static Optional<CsvTable> find(String text, Predicate<List<String>> isHeader) {
        int start = 0;
        for (int line = 1; line <= TITLE_LINES && start < text.length(); line++) {
            int end = start;
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
            String content = end - start < 10_000 ? text.substring(start, end) : "";
            Header best = null;
            for (int i = 0; i < SEPARATORS.length() && !COMMENT.matcher(content).matches(); i++) {
                List<String> spelled = cells(REMARK.matcher(content).replaceAll(""), SEPARATORS.charAt(i));
                List<String> names = spelled.stream().map(CsvTable::plain).toList();
                if (isHeader.test(names)
                        && names.stream().noneMatch(name -> name.indexOf('@') > 0)
                        && (best == null || names.size() > best.names().size())) {
                    best = new Header(start, line, SEPARATORS.charAt(i), names, spelled);
                }
            }
            if (best != null) {
                return Optional.of(new CsvTable(text, best));
            }
            start = end + (text.startsWith("\r\n", end) ? 2 : 1);
        }
        return Optional.empty();
    }

    /** Such as {@code spam.example,block,sender}, or the title {@code Domain,shop.example}. */
    private static boolean looksLikeARow(List<String> names) {
        List<String> filled = names.stream().filter(name -> !name.isEmpty()).toList();
        return filled.stream()
                .limit(filled.size() == 2 ? 2 : 1)
                .anyMatch(name -> ENTRY_LIKE.matcher(name).matches());
    }

    /** Refuses a column that looks like a misspelling of a {@code known} one, since ignoring it would lose its values. */
    public void refuseMisspelt(String... known) {
        for (String own : known) {
            String wanted = plain(own);
            boolean present = columns.entrySet().stream()
                    .anyMatch(column -> column.getKey().best().equals(wanted)
                            && !column.getValue().isEmpty());
            for (String name : header.names()) {
                if (!present
                        && name.startsWith(wanted.substring(0, 4))
                        && columns.values().stream().noneMatch(names -> names.contains(name))) {
                    throw new InvalidValue(
                            "The column \"%s\" is not known. Name it %s, or remove it.".formatted(spelled(name), own));
                }
            }
        }
    }

    /** Refuses a column that would change what its rows mean, and that the import cannot follow. */
    public void refuse(Column column, String why) {
        if (has(column)) {
            throw new InvalidValue(
                    "The column \"%s\" %s".formatted(spelled(names(column).get(0)), why));
        }
    }

    /** The names under which a row's cells hold this column, best first. */
    public List<String> names(Column column) {
        return columns.getOrDefault(column, List.of());
    }

    /** One of those names as the file writes it, for a message. */
    public String spelled(String name) {
        int index = header.names().indexOf(name);
        return index < 0 || header.spelled().isEmpty()
                ? name
                : Typed.shortened(Typed.strip(header.spelled().get(index)));
    }

    /** A row's first value in this column, without spaces around it. */
    public Optional<String> filled(Line row, Column column) {
        return names(column).stream()
                .flatMap(name -> row.cells().filled(name).stream())
                .findFirst();
    }

    /** Whether a column such as {@code active} says that the row does not count. */
    public boolean isSwitchedOff(Line row) {
        return holds(row, Column.SWITCHED_ON, OFF) || holds(row, Column.SWITCHED_OFF, ON);
    }

    private boolean holds(Line row, Column column, Set<String> words) {
        return names(column).stream()
                .flatMap(name -> row.cells().all(name).stream())
                .anyMatch(cell -> words.contains(plain(cell)));
    }

    /** The lines above the header. */
    public List<String> titles() {
        return text.substring(0, header.start()).lines().toList();
    }

    public boolean has(Column column) {
        return !names(column).isEmpty();
    }

    /** Reads the rows one at a time. One that cannot be read becomes a problem, and is left out. */
    public Stream<Line> rows(ImportProblems problems) {
        try {
            Reader reader = new StringReader(text);
            reader.skip(header.start());
            CSVParser parser = format(header.separator()).parse(reader);
            Iterator<CSVRecord> records = parser.iterator();
            if (!header.spelled().isEmpty()) {
                records.next();
            }
            return Stream.generate(() -> next(parser, records, problems))
                    .takeWhile(Optional::isPresent)
                    .map(Optional::orElseThrow);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Optional<Line> next(CSVParser parser, Iterator<CSVRecord> records, ImportProblems problems) {
        while (true) {
            int number = header.line() + (int) parser.getCurrentLineNumber();
            try {
                if (!records.hasNext()) {
                    return Optional.empty();
                }
            } catch (UncheckedIOException e) {
                problems.add(
                        number,
                        "A quoted value that starts here is not closed properly, so the rest of the file cannot be read. Write a \" inside quotes as \"\".");
                return Optional.empty();
            }
            List<String> cells = records.next().toList();
            if (cells.stream()
                    .skip(header.names().size())
                    .anyMatch(cell -> !Typed.strip(cell).isEmpty())) {
                problems.add(
                        number,
                        "The row has more values than the file has columns. Put quotes around a value that holds the separator.");
            } else if (cells.stream().anyMatch(cell -> !Typed.strip(cell).isEmpty()) && !isHeader(cells)) {
                Fields fields = new Fields();
                for (int i = 0; i < Math.min(cells.size(), header.names().size()); i++) {
                    fields.add(header.names().get(i), cells.get(i));
                }
                return Optional.of(new Line(number, fields));
            }
        }
    }

    /** Files that were joined end to end repeat their header. */
    private boolean isHeader(List<String> cells) {
        return cells.size() == header.names().size()
                && IntStream.range(0, cells.size())
                        .allMatch(i -> plain(cells.get(i)).equals(header.names().get(i)));
    }

    private static List<String> cells(String line, char separator) {
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return parser.stream().flatMap(CSVRecord::stream).toList();
        } catch (IOException | UncheckedIOException notAHeader) {
            return List.of();
        }
    }

    private static String plain(String name) {
        return Typed.strip(REMARK.matcher(name).replaceAll(""))
                .toLowerCase(Locale.ROOT)
                .replace(" ", "")
                .replace("\u00a0", "")
                .replace("_", "")
                .replace("-", "");
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .get();
    }
}
