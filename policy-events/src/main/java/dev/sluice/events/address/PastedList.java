package dev.sluice.events.address;

import dev.sluice.events.InvalidValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Splits a list as people paste it: by commas, semicolons, line breaks or spaces, with or without display names. */
public final class PastedList {
    /** A domain or an IP, but not initials such as J.R.. */
    private static final Pattern ENTRY_LIKE = Pattern.compile("\\.[\\p{L}-]{2}|\\.[0-9%*]|:[0-9a-fA-F:]");

    private final Set<String> items = new LinkedHashSet<>();

    /** Words that are items, unless an address in angle brackets follows and makes them its display name. */
    private final List<String> undecided = new ArrayList<>();

    private final StringBuilder word = new StringBuilder();

    /** Whether commas may be part of names, and a space part of a mistyped address. */
    private final boolean byPerson;

    /** Words before a comma, such as the surname in {@code Smith, Joe <joe@shop.example>}. */
    private final List<String> surname = new ArrayList<>();

    private PastedList(boolean byPerson) {
        this.byPerson = byPerson;
    }

    /** The items in order, each spelling once. They are not parsed: what is no entry is left for its parser to refuse. */
    public static List<String> split(String pasted) {
        return new PastedList(false).read(pasted);
    }

    /**
     * The same for text from a mail program or a document. A word that is a pattern is never taken for a display name. The
     * halves of {@code joe.smith @bigmail.example} stay one item, so that it is refused and the domain is not listed.
     */
    public static List<String> splitFromPerson(String pasted) {
        return new PastedList(true).read(pasted);
    }

    private List<String> read(String pasted) {
        pasted.lines().forEach(this::readLine);
        return List.copyOf(items);
    }

    private void readLine(String line) {
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c == ',' && byPerson) {
                endWord();
                undecided.forEach(each -> (isPattern(each) ? items : surname).add(each));
                undecided.clear();
            } else if (c == ',' || c == ';') {
                endItem();
            } else if (c == '"') {
                int end = endOf(line, i, '"');
                word.append(line, i, end);
                i = end - 1;
            } else if (c == '<' || c == '(') {
                int end = endOf(line, i, c == '<' ? '>' : ')');
                readBracketed(line.substring(i, end));
                i = end - 1;
            } else if (separates(c)) {
                endWord();
            } else {
                word.append(c);
            }
        }
        endItem();
    }

    /** An invisible character inside a word must not cut it in two: the second half could be a wider entry. */
    private boolean separates(char c) {
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || (word.isEmpty() && Character.getType(c) == Character.FORMAT);
    }

    private void readBracketed(String text) {
        endWord();
        if (text.startsWith("<") && text.endsWith(">") && byPerson) {
            String address = text.toLowerCase(Locale.ROOT);
            undecided.stream()
                    .filter(name -> isPattern(name) && !address.startsWith("<" + name.toLowerCase(Locale.ROOT) + "@"))
                    .forEach(items::add);
            undecided.clear();
            surname.clear();
            items.add(text);
        } else if (text.startsWith("<") && text.endsWith(">")) {
            undecided.stream()
                    .filter(name ->
                            !name.startsWith("\"") && ENTRY_LIKE.matcher(name).find())
                    .findFirst()
                    .ifPresent(name -> {
                        throw new InvalidValue(
                                "%s has two readings: an entry, or part of the name of %s. Put a comma after it, or the name in quotes."
                                        .formatted(AddressText.shown(name), AddressText.shown(text)));
                    });
            undecided.clear();
            items.add(text);
        } else if (!text.startsWith("(") || !text.endsWith(")")) {
            items.add(text);
        }
    }

    private static boolean isPattern(String word) {
        return !word.startsWith("\"") && (ENTRY_LIKE.matcher(word).find() || word.contains("*"));
    }

    private static int endOf(String line, int open, char close) {
        for (int i = open + 1; i < line.length(); i++) {
            if (line.charAt(i) == '\\') {
                i++;
            } else if (line.charAt(i) == close) {
                return i + 1;
            }
        }
        return line.length();
    }

    private void endWord() {
        String text = word.toString();
        word.setLength(0);
        if (text.isEmpty() || text.equals(".")) {
            return;
        }
        int last = undecided.size() - 1;
        if (byPerson
                && last >= 0
                && (text.startsWith("@") || undecided.get(last).endsWith("@"))) {
            text = undecided.remove(last) + " " + text;
        }
        undecided.add(text);
        if (text.contains("@") && !text.endsWith("\"") && !(byPerson && text.endsWith("@"))) {
            keepUndecided();
        }
    }

    private void endItem() {
        endWord();
        keepUndecided();
    }

    private void keepUndecided() {
        items.addAll(surname);
        items.addAll(undecided);
        surname.clear();
        undecided.clear();
    }
}
