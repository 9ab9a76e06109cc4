package dev.sluice.events.message;

import dev.sluice.events.Typed;
import org.jspecify.annotations.Nullable;

/** Makes text that a sender chose fit to store: short, and with nothing that UTF-8 or PostgreSQL cannot hold. */
public final class MailText {
    private static final char CUT = '…';
    private static final char UNREADABLE = '\ufffd';

    private MailText() {}

    /** One line to show, without its end if it is too long. Null if there is nothing to show. */
    public static @Nullable String line(@Nullable String text, int most) {
        if (text == null) {
            return null;
        }
        String cut = text.length() <= most ? text : text.substring(0, most - 1) + CUT;
        String line = repaired(cut, false).strip();
        return line.isEmpty() ? null : line;
    }

    /** The text as a decision reads it, without its middle if it is too long: an address is mostly at the end. */
    public static String ends(String text, int most) {
        String cut = text.length() <= most
                ? text
                : text.substring(0, most / 2) + CUT + text.substring(text.length() - (most - most / 2 - 1));
        return repaired(cut, true);
    }

    /** A Message-ID without the comments and other text that its header field may have around it. */
    public static String messageId(String field) {
        StringBuilder outside = new StringBuilder();
        int depth = 0;
        for (int i = 0; i < field.length(); i++) {
            char c = field.charAt(i);
            if (depth == 0 && c == '<') {
                int end = field.indexOf('>', i);
                return field.substring(i, end < 0 ? field.length() : end + 1);
            }
            if (c == '(') {
                depth++;
            } else if (depth == 0) {
                outside.append(c);
            } else if (c == ')') {
                depth--;
            } else if (c == '\\') {
                i++;
            }
        }
        String bare = outside.toString().strip();
        return bare.isEmpty() ? field : bare;
    }

    private static String repaired(String text, boolean keepControls) {
        int plain = 0;
        while (plain < text.length() && text.charAt(plain) >= ' ' && text.charAt(plain) < 0x7f) {
            plain++;
        }
        if (plain == text.length()) {
            return text;
        }
        StringBuilder repaired = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            boolean storable = c != 0 && Character.getType(c) != Character.SURROGATE;
            if (storable && (keepControls || !Typed.isUnprintable(c))) {
                repaired.appendCodePoint(c);
            } else {
                repaired.append(Character.isWhitespace(c) ? ' ' : UNREADABLE);
            }
        });
        return repaired.toString();
    }
}
