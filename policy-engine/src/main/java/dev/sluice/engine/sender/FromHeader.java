package dev.sluice.engine.sender;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Finds the addresses in a From header, however malformed, in linear time. Quoted display names and comments hold none.
 * An unquoted name with an {@code @} counts as one, so that it can be blocked and cannot borrow an allow entry.
 */
final class FromHeader {
    /** Each address costs lookups for each recipient. Mail programs show the first or the last, so both ends are kept. */
    private static final int KEPT_AT_EACH_END = 10;

    private final String text;
    private final Set<LooseAddress> found = new LinkedHashSet<>();
    private final StringBuilder word = new StringBuilder();
    private boolean wordHasAt;
    private boolean inAngle;
    private boolean quotesClose = true;
    private boolean commentsClose = true;

    private FromHeader(String text) {
        this.text = text;
    }

    static Set<LooseAddress> addresses(String header) {
        FromHeader reader = new FromHeader(header);
        for (int i = 0; i < header.length(); ) {
            i = reader.readAt(i);
        }
        reader.endWord();
        return reader.found;
    }

    /** Returns where to go on. */
    private int readAt(int i) {
        char c = text.charAt(i);
        if (c == '"' && quotesClose) {
            int end = endOfQuote(i);
            quotesClose = end > 0;
            if (quotesClose) {
                readQuoted(i, end);
                return end;
            }
        } else if (c == '(' && commentsClose) {
            int end = endOfComment(i);
            commentsClose = end > 0;
            if (commentsClose) {
                return end;
            }
        }
        if ("<>,;:\"()".indexOf(c) >= 0) {
            readSpecial(c);
        } else if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
            return readSpace(i);
        } else {
            word.append(c);
            wordHasAt |= c == '@';
        }
        return i + 1;
    }

    private void readQuoted(int start, int end) {
        if (wordHasAt) {
            endWord();
        }
        word.append(text, start, end);
    }

    private void readSpecial(char c) {
        boolean sourceRoute = inAngle && (c == ',' || c == ':') && !word.isEmpty() && word.charAt(0) == '@';
        if (sourceRoute) {
            wordHasAt = false;
        }
        endWord();
        inAngle = c == '<' || sourceRoute;
    }

    /** Old mail programs may put space around the {@code @}. */
    private int readSpace(int start) {
        int end = start + 1;
        while (end < text.length() && Character.isWhitespace(text.charAt(end))) {
            end++;
        }
        boolean beforeAt = end < text.length() && text.charAt(end) == '@';
        boolean afterAt = !word.isEmpty() && word.charAt(word.length() - 1) == '@';
        if (!inAngle || !(beforeAt || afterAt)) {
            endWord();
        }
        return end;
    }

    private void endWord() {
        String address = word.toString();
        boolean encodedName = !inAngle && address.startsWith("=?") && address.endsWith("?=");
        if (!encodedName && (wordHasAt || inAngle)) {
            LooseAddress parsed = LooseAddress.parse(address);
            // "Ann @ Shop" and "@shop" are names.
            boolean whole = !parsed.local().isEmpty() && !parsed.domain().isEmpty();
            if (whole || (inAngle && !parsed.isEmpty())) {
                keep(parsed);
            }
        }
        word.setLength(0);
        wordHasAt = false;
    }

    private void keep(LooseAddress address) {
        found.add(address);
        if (found.size() > 2 * KEPT_AT_EACH_END) {
            found.remove(found.stream().skip(KEPT_AT_EACH_END).findFirst().orElseThrow());
        }
    }

    private int endOfQuote(int open) {
        for (int i = open + 1; i < text.length(); i++) {
            if (text.charAt(i) == '\\') {
                i++;
            } else if (text.charAt(i) == '"') {
                return i + 1;
            }
        }
        return -1;
    }

    private int endOfComment(int open) {
        int depth = 0;
        for (int i = open; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\') {
                i++;
            } else if (c == '(') {
                depth++;
            } else if (c == ')' && --depth == 0) {
                return i + 1;
            }
        }
        return -1;
    }
}
