package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;

/** Mail is handled as strings of bytes, one to a character, so that whatever is not changed passes exactly. */
public final class Bytes {
    private Bytes() {}

    public static String asText(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    public static String ofText(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    public static void write(OutputStream out, String bytes) throws IOException {
        out.write(bytes.getBytes(ISO_8859_1));
    }

    /** The text in visible ASCII alone, with every other byte as {@code %XX}: safe in a header, a log or a request. */
    public static String escaped(String text, int maxLength) {
        StringBuilder out = new StringBuilder();
        for (byte b : text.getBytes(UTF_8)) {
            if (out.length() >= maxLength) {
                return out + "...";
            }
            out.append(
                    b > ' ' && b < 0x7f
                            ? String.valueOf((char) b)
                            : "%" + HexFormat.of().withUpperCase().toHexDigits(b));
        }
        return out.toString();
    }
}
