package dev.sluice.mail.smtp;

import dev.sluice.mail.message.Bytes;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The escapes in the values of SMTP parameters. One that is malformed stands for itself. */
final class Xtext {
    private static final Pattern BYTE = Pattern.compile("\\+(\\p{XDigit}{2})");
    private static final Pattern CODE_POINT = Pattern.compile("\\\\x\\{(\\p{XDigit}{1,6})}");

    private Xtext() {}

    /** RFC 3461's {@code +2B}. */
    static String decode(String xtext) {
        return Bytes.asText(BYTE.matcher(xtext)
                .replaceAll(escape ->
                        Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))))));
    }

    /** RFC 6533's {@code \x{E5}}, in an address of the type {@code utf-8}. */
    static String decodeUnicode(String text) {
        return CODE_POINT.matcher(text).replaceAll(escape -> {
            int codePoint = HexFormat.fromHexDigits(escape.group(1));
            return Matcher.quoteReplacement(
                    Character.isValidCodePoint(codePoint) ? Character.toString(codePoint) : escape.group());
        });
    }
}
