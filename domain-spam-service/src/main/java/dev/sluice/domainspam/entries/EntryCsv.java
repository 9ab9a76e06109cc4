package dev.sluice.domainspam.entries;

import dev.sluice.events.Typed;
import dev.sluice.events.list.ListEntry;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Entries as CSV that a spreadsheet shows as text, and that imports back to the same entries. */
final class EntryCsv {
    // Also matches a formula that starts with apostrophes,
    // so that adding one on export and removing one on import is lossless.
    private static final Pattern FORMULA = Pattern.compile("'*+[=+\\-@].*", Pattern.DOTALL);

    private EntryCsv() {}

    /** The column {@code verified} is there only when an entry needs it, so that other files stay as they were. */
    static String header(boolean withVerified) {
        return "kind,pattern,note,expiresAt,enforced" + (withVerified ? ",verified" : "") + "\r\n";
    }

    static String row(ListEntry entry, boolean withVerified) {
        // In a file, "@.shop.example" is the domain too, and "!" starts an exception.
        String pattern = entry.spelling().startsWith("@.")
                ? entry.pattern().canonical()
                : entry.spelling().startsWith("!") ? "<" + entry.spelling() + ">" : entry.spelling();
        return Stream.of(
                        entry.kind().spelling(),
                        pattern,
                        Objects.toString(entry.note(), ""),
                        Objects.toString(entry.expiresAt(), ""),
                        Boolean.toString(entry.enforced()),
                        Boolean.toString(entry.verified()))
                .limit(withVerified ? 6 : 5)
                .map(EntryCsv::cell)
                .collect(Collectors.joining(",", "", "\r\n"));
    }

    /** Takes off the quote that {@link #row} puts before a formula. */
    static String value(String cell) {
        String text = Typed.strip(cell);
        return text.startsWith("'") && FORMULA.matcher(text).matches() ? text.substring(1) : text;
    }

    private static String cell(String value) {
        if (value.isEmpty()) {
            return value;
        }
        String text = FORMULA.matcher(value).matches() ? "'" + value : value;
        // Where the list separator is a semicolon, an unquoted one would start a new cell.
        CSVFormat format = text.contains(";")
                ? CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get()
                : CSVFormat.DEFAULT;
        return format.format(text);
    }
}
