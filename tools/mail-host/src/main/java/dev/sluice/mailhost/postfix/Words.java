package dev.sluice.mailhost.postfix;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Splits Postfix's lists. What stands in braces is one word. */
final class Words {
    /** A word, and where it starts in its text. */
    record Word(String text, int start) {}

    private Words() {}

    /** Split at commas and white space, as in main.cf. */
    static List<String> ofList(String value) {
        return located(value).stream().map(Word::text).toList();
    }

    static List<Word> located(String value) {
        return split(value, c -> c == ',' || Character.isWhitespace(c));
    }

    /** Split at white space alone, as in master.cf. */
    static List<String> ofCommand(String line) {
        return split(line, Character::isWhitespace).stream().map(Word::text).toList();
    }

    private static List<Word> split(String text, Predicate<Character> separates) {
        List<Word> words = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || (depth <= 0 && separates.test(text.charAt(i)))) {
                if (i > start) {
                    words.add(new Word(text.substring(start, i), start));
                }
                start = i + 1;
            } else if (text.charAt(i) == '{' || text.charAt(i) == '}') {
                depth += text.charAt(i) == '{' ? 1 : -1;
            }
        }
        return words;
    }
}
