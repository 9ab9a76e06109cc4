package dev.sluice.events.address;

import dev.sluice.events.InvalidValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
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

    private PastedList() {}

    /** The items in order, each spelling once. They are not parsed: what is no entry is left for its parser to refuse. */
    public static List<String> split(String pasted) {
        PastedList list = new PastedList();
        pasted.lines().forEach(list::readLine);
        return List.copyOf(list.items);
    }

    private void readLine(String line) {
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c == ',' || c == ';') {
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
        if (text.startsWith("<") && text.endsWith(">")) {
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
        undecided.add(text);
        if (text.contains("@") && !text.endsWith("\"")) {
            keepUndecided();
        }
    }

    private void endItem() {
        endWord();
        keepUndecided();
    }

    private void keepUndecided() {
        items.addAll(undecided);
        undecided.clear();
    }
}
