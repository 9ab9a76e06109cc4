package dev.sluice.kit.imports;

import dev.sluice.events.Typed;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lines of a file that has no header, without their comments. They are read one at a time. */
public final class TextLines {
    private static final Pattern SPACE = Pattern.compile("\\h+");

    /** A line that is not empty. {@code number} counts from 1. */
    public record Line(int number, String text, boolean indented) {
        /** Its first word. */
        public String key() {
            return SPACE.split(text, 2)[0];
        }

        /** What follows its first word. */
        public String value() {
            return Typed.strip(text.substring(key().length()));
        }
    }

    /** One entry of a Postfix table: its lines joined, and the last of the indented ones, if it has any. */
    public record Joined(Line line, @Nullable Line continuation) {}

    private TextLines() {}

    public static Stream<Line> of(String text) {
        AtomicInteger number = new AtomicInteger();
        return text.lines()
                .map(line -> new Line(
                        number.incrementAndGet(), content(line), line.startsWith(" ") || line.startsWith("\t")))
                .filter(line -> !line.text().isEmpty());
    }

    /** As Postfix reads a table: an indented line continues the one before it. */
    public static Stream<Joined> joined(String text) {
        Joiner joiner = new Joiner(of(text).iterator());
        return Stream.generate(joiner::next).takeWhile(Objects::nonNull);
    }

    /** A comment starts with # or ;, at the start or after a space. A spreadsheet adds separators for empty cells. */
    private static String content(String line) {
        String text = Typed.strip(line);
        int end = 0;
        int quotedUntil = text.startsWith("\"") ? text.indexOf('"', 1) : -1;
        while (end < text.length() && (end < quotedUntil || !startsComment(text, end))) {
            end++;
        }
        String content = Typed.strip(text.substring(0, end));
        return content.chars().allMatch(c -> c == ',' || c == '\t') ? "" : content;
    }

    private static boolean startsComment(String text, int at) {
        return (text.charAt(at) == '#' || text.charAt(at) == ';')
                && (at == 0 || text.charAt(at - 1) == '\t' || Character.isSpaceChar(text.charAt(at - 1)));
    }

    private static final class Joiner {
        private final Iterator<Line> lines;
        private @Nullable Line ahead;

        Joiner(Iterator<Line> lines) {
            this.lines = lines;
            ahead = lines.hasNext() ? lines.next() : null;
        }

        @Nullable
        Joined next() {
            Line first = ahead;
            if (first == null) {
                return null;
            }
            StringBuilder text = new StringBuilder(first.text());
            Line last = null;
            ahead = lines.hasNext() ? lines.next() : null;
            while (ahead != null && ahead.indented()) {
                last = ahead;
                text.append(' ').append(last.text());
                ahead = lines.hasNext() ? lines.next() : null;
            }
            return new Joined(new Line(first.number(), text.toString(), first.indented()), last);
        }
    }
}
