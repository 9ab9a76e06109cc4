package dev.sluice.command.terminal;

import dev.sluice.events.Typed;
import java.util.Locale;

/** Words for a terminal. */
public final class Text {
    private Text() {}

    /** Users' text on one line, with what could move the cursor or turn the text round spelled out. */
    public static String safe(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints()
                .forEach(c -> safe.append(
                        Typed.isUnprintable(c) || Character.getType(c) == Character.FORMAT
                                ? "<U+%04X>".formatted(c)
                                : Character.toString(c)));
        return safe.toString();
    }

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String count(long number, String one, String many) {
        return number(number) + " " + (number == 1 ? one : many);
    }
}
