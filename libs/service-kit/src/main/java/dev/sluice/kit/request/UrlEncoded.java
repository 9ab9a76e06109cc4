package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.kit.error.Refusal;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads {@code application/x-www-form-urlencoded} text. Unlike the JDK's decoder, it never replaces a bad byte. */
public final class UrlEncoded {
    private UrlEncoded() {}

    /** Reads a URL's query, which Vert.x decodes as ISO-8859-1, one character for each byte. */
    public static Fields read(@Nullable String query) {
        return query == null
                ? new Fields()
                : read(TextDecoder.strictly(query.getBytes(StandardCharsets.ISO_8859_1), UTF_8), UTF_8);
    }

    static Fields read(String form, Charset charset) {
        Fields fields = new Fields();
        for (String pair : form.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.replace('+', ' ').split("=", 2);
                fields.add(
                        decode(parts[0].getBytes(charset), charset),
                        parts.length < 2 ? "" : decode(parts[1].getBytes(charset), charset));
            }
        }
        return fields;
    }

    /** Decodes one raw segment of a URL's path, where {@code +} does not mean a space. */
    public static String segment(String raw) {
        return decode(raw.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
    }

    private static String decode(byte[] encoded, Charset charset) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(encoded.length);
        int at = 0;
        while (at < encoded.length) {
            if (encoded[at] != '%') {
                bytes.write(encoded[at++]);
            } else if (at + 2 < encoded.length
                    && HexFormat.isHexDigit(encoded[at + 1])
                    && HexFormat.isHexDigit(encoded[at + 2])) {
                bytes.write(HexFormat.fromHexDigit(encoded[at + 1]) * 16 + HexFormat.fromHexDigit(encoded[at + 2]));
                at += 3;
            } else {
                throw Refusal.malformed("A % in a URL or a form must be written %25.");
            }
        }
        return TextDecoder.strictly(bytes.toByteArray(), charset);
    }
}
