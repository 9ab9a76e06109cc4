package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads RFC 2047 words as a mail program does. A word may have bad padding, hold spaces, touch other text, or end in the
 * middle of a character that the next word completes.
 */
final class EncodedWords {
    private static final Pattern WORD =
            Pattern.compile("=\\?([^?*\\s]{0,60}+)(?:\\*[\\w-]{0,40}+)?\\?([bBqQ])\\?(.*?)\\?=");
    private static final Pattern NO_BASE64 = Pattern.compile("[^A-Za-z0-9+/]");

    private final StringBuilder text = new StringBuilder();

    /** The bytes of the last words, which stand side by side and have one charset. */
    private final ByteArrayOutputStream run = new ByteArrayOutputStream();

    private Optional<Charset> charset = Optional.empty();

    private EncodedWords() {}

    static String decode(String value) {
        return new EncodedWords().read(value);
    }

    private String read(String value) {
        Matcher word = WORD.matcher(value);
        int end = 0;
        while (word.find()) {
            String before = value.substring(end, word.start());
            boolean adjacent = end > 0 && before.isBlank();
            Optional<Charset> next = Charsets.labelled(word.group(1));
            if (!adjacent || !next.equals(charset) || hasByteOrderMark()) {
                endRun();
            }
            text.append(adjacent ? "" : before);
            charset = next;
            if (word.group(2).equalsIgnoreCase("b")) {
                addBase64(word.group(3));
            } else {
                addQuoted(word.group(3));
            }
            end = word.end();
        }
        endRun();
        return text + value.substring(end);
    }

    /** Each word in UTF-16 starts with a mark of its own. */
    private boolean hasByteOrderMark() {
        return charset.filter(last -> last.name().contains("UTF-16")).isPresent() && run.size() % 2 == 0;
    }

    private void addBase64(String encoded) {
        for (String piece : encoded.split("=", -1)) {
            String digits = NO_BASE64.matcher(piece).replaceAll("");
            int whole = digits.length() % 4 == 1 ? digits.length() - 1 : digits.length();
            run.writeBytes(Base64.getDecoder().decode(digits.substring(0, whole)));
        }
    }

    private void addQuoted(String encoded) {
        int at = 0;
        while (at < encoded.length()) {
            int c = encoded.codePointAt(at);
            if (c == '='
                    && at + 2 < encoded.length()
                    && HexFormat.isHexDigit(encoded.charAt(at + 1))
                    && HexFormat.isHexDigit(encoded.charAt(at + 2))) {
                run.write(HexFormat.fromHexDigits(encoded, at + 1, at + 3));
                at += 3;
                continue;
            }
            if (c < 0x80) {
                run.write(c == '_' ? ' ' : c);
            } else {
                run.writeBytes(Character.toString(c)
                        .getBytes(charset.filter(Charset::canEncode).orElse(UTF_8)));
            }
            at += Character.charCount(c);
        }
    }

    private void endRun() {
        byte[] bytes = run.toByteArray();
        run.reset();
        text.append(charset.map(known -> new String(bytes, known))
                .orElseGet(() -> Charsets.unlabelled(bytes, Optional.empty())));
    }
}
