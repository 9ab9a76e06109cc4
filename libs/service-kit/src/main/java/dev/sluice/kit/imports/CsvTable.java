package dev.sluice.kit.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.kit.request.Fields;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A CSV file as a spreadsheet saves it: any usual separator, titles above the header, columns in any order or case. */
public final class CsvTable {
    private static final int TITLE_LINES = 20;
    private static final String SEPARATORS = ",;\t|";
    private static final Set<String> SAY_ON = Set.of("active", "enabled", "status");
    private static final Set<String> SAY_OFF = Set.of("disabled", "inactive", "deleted");
    private static final Set<String> ON = Set.of("1", "true", "t", "yes", "y", "on", "x");
    private static final Set<String> OFF =
            Set.of("0", "false", "f", "no", "n", "off", "disabled", "inactive", "deleted", "removed", "expired");

    private final String text;
    private final Header header;

    private record Header(int start, int line, char separator, List<String> names) {}

    /** One row that is not empty. {@code number} is the line of the file that it starts on, from 1. */
    public record Line(int number, Fields cells) {
        /** Whether a column such as {@code active} says that the row does not count. */
        public boolean isSwitchedOff() {
            for (String column : cells.names()) {
                if ((SAY_ON.contains(column) && holds(column, OFF))
                        || (SAY_OFF.contains(column) && holds(column, ON))) {
                    return true;
                }
            }
            return false;
        }

        private boolean holds(String column, Set<String> words) {
            return cells.all(column).stream().anyMatch(cell -> words.contains(plain(cell)));
        }
    }

    private CsvTable(String text, Header header) {
        this.text = text;
        this.header = header;
    }

    /** Finds the first line that names one of these columns. A line that holds an address is no header. */
    public static Optional<CsvTable> find(String text, String... anyOf) {
        List<String> wanted = Stream.of(anyOf).map(CsvTable::plain).toList();
        int start = 0;
        for (int line = 1; line <= TITLE_LINES && start < text.length(); line++) {
            int end = start;
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
            Header best = null;
            for (int i = 0; i < SEPARATORS.length() && end - start < 10_000 && text.charAt(start) != '#'; i++) {
                List<String> names = names(text.substring(start, end), SEPARATORS.charAt(i));
                if (names.stream().anyMatch(wanted::contains)
                        && names.stream().noneMatch(name -> name.indexOf('@') > 0)
                        && (best == null || names.size() > best.names().size())) {
                    best = new Header(start, line, SEPARATORS.charAt(i), names);
                }
            }
            if (best != null) {
                return Optional.of(new CsvTable(text, best));
            }
            start = end + (text.startsWith("\r\n", end) ? 2 : 1);
        }
        return Optional.empty();
    }

    /** Refuses a column that looks like a misspelling of a {@code known} one, since ignoring it would lose its values. */
    public CsvTable withColumns(List<String> known) {
        for (String column : known) {
            String start = plain(column).substring(0, 4);
            for (String name : header.names()) {
                if (!has(column) && name.startsWith(start)) {
                    throw new InvalidValue("The column \"%s\" is not known. Name it %s, or remove it."
                            .formatted(Typed.shortened(name), column));
                }
            }
        }
        return this;
    }

    /** Refuses a column that would change what its rows mean, and that the import cannot follow. */
    public CsvTable without(List<String> columns, String why) {
        columns.stream().filter(this::has).findFirst().ifPresent(column -> {
            throw new InvalidValue("The column \"%s\" %s".formatted(column, why));
        });
        return this;
    }

    /** The lines above the header. */
    public List<String> titles() {
        return text.substring(0, header.start()).lines().toList();
    }

    public boolean has(String column) {
        return header.names().contains(plain(column));
    }

    /** Reads the rows one at a time. One that cannot be read becomes a problem, and is left out. */
    public Stream<Line> rows(ImportProblems problems) {
        try {
            Reader reader = new StringReader(text);
            reader.skip(header.start());
            CSVParser parser = format(header.separator()).parse(reader);
            Iterator<CSVRecord> records = parser.iterator();
            records.next();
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
                        "The row has more values than the header has columns. Put quotes around a value that holds the separator.");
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

    private static List<String> names(String line, char separator) {
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return parser.stream()
                    .flatMap(CSVRecord::stream)
                    .map(CsvTable::plain)
                    .toList();
        } catch (IOException | UncheckedIOException notAHeader) {
            return List.of();
        }
    }

    private static String plain(String name) {
        return Typed.strip(name)
                .toLowerCase(Locale.ROOT)
                .replace(" ", "")
                .replace("\u00a0", "")
                .replace("_", "")
                .replace("-", "")
                .replace("[required]", "");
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
