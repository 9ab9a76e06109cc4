package dev.sluice.events.address;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import java.text.Normalizer;
import java.util.Locale;

/** Takes off what mail programs and people put around an address. Every step is linear in the text. */
public final class AddressText {
    private static final String MAILTO = "mailto:";
    private static final int SHOWN_LENGTH = 80;

    private AddressText() {}

    /** The address or pattern alone, in lower case: no display name, comment, quotes, {@code mailto:} or last dot. */
    public static String bare(String typed) {
        String bare = unwrap(typed);
        if (!bare.equals(typed) && !unwrap(bare).equals(bare)) {
            throw new InvalidValue(shown(typed) + " has stray quotes, brackets or dots around it");
        }
        return bare;
    }

    /** The form in which addresses compare: lower case, composed. */
    public static String fold(String text) {
        if (isAscii(text)) {
            return text.toLowerCase(Locale.ROOT);
        }
        // Left to toLowerCase, a capital sigma would depend on the letter after it.
        return Normalizer.normalize(text.replace('Σ', 'σ').toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }

    public static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7f) {
                return false;
            }
        }
        return true;
    }

    /** The text as an error message quotes it: short, on one line, with invisible characters spelled out. */
    public static String shown(String text) {
        StringBuilder shown = new StringBuilder("'");
        text.codePoints().limit(SHOWN_LENGTH).forEach(c -> {
            if (c == ' ' || isVisible(c)) {
                shown.appendCodePoint(c);
            } else {
                shown.append("<U+%04X>".formatted(c));
            }
        });
        return shown.append(text.codePointCount(0, text.length()) > SHOWN_LENGTH ? "...'" : "'")
                .toString();
    }

    static boolean isVisible(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.SPACE_SEPARATOR,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> c != 0xfffd && c != 0xfffe && c != 0xffff;
        };
    }

    private static String unwrap(String typed) {
        String text = withoutMailto(withoutQuotes(withoutDisplayName(withoutComment(Typed.strip(typed)))));
        return fold(text.length() > 1 && text.endsWith(".") ? text.substring(0, text.length() - 1) : text);
    }

    private static String withoutComment(String text) {
        int open = text.lastIndexOf('(');
        return open > 0 && text.endsWith(")") ? Typed.strip(text.substring(0, open)) : text;
    }

    private static String withoutDisplayName(String text) {
        int open = text.lastIndexOf('<');
        int close = text.length() - (text.endsWith(">.") ? 2 : 1);
        if (open < 0 || text.charAt(close) != '>') {
            return text;
        }
        String address = Typed.strip(text.substring(open + 1, close));
        String name = Typed.strip(text.substring(0, open));
        boolean quoted = name.length() > 1 && name.startsWith("\"") && name.endsWith("\"");
        if (!quoted && (name.contains("<") || (name.contains("@") && !name.equalsIgnoreCase(address)))) {
            throw new InvalidValue(shown(text) + " holds more than one address; give one at a time");
        }
        return address;
    }

    private static String withoutQuotes(String text) {
        int last = text.length() - 1;
        boolean quoted = last > 0
                && text.charAt(0) == text.charAt(last)
                && (text.charAt(0) == '"' || (text.charAt(0) == '\'' && text.contains("@")));
        if (quoted) {
            return Typed.strip(text.substring(1, last));
        }
        int localEnd = text.indexOf("\"@");
        return localEnd > 1 && text.charAt(0) == '"'
                ? text.substring(1, localEnd) + text.substring(localEnd + 1)
                : text;
    }

    private static String withoutMailto(String text) {
        if (!text.regionMatches(true, 0, MAILTO, 0, MAILTO.length())) {
            return text;
        }
        int query = text.indexOf('?', text.indexOf('@') + 1);
        boolean hasQuery = query > 0 && text.indexOf('=', query) > 0;
        return Typed.strip(text.substring(MAILTO.length(), hasQuery ? query : text.length()));
    }
}
