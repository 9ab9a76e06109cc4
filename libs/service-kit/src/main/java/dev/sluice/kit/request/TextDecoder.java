package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.Typed;
import dev.sluice.kit.error.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text. Bytes that do not fit their encoding are refused, never replaced. */
public final class TextDecoder {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s\";]+)");
    private static final Pattern DECLARATION = Pattern.compile("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([^\"']+)[\"']");

    /** The size of a reader's own buffers. */
    private static final int SHORT_TEXT = 8192;

    private TextDecoder() {}

    static @Nullable Charset charsetIn(@Nullable String contentType) {
        Matcher named = CHARSET.matcher(requireNonNullElse(contentType, ""));
        return named.find() ? charset(named.group(1)) : null;
    }

    /** Takes the charset from a byte-order mark, else an XML declaration, else the content type. The default is UTF-8. */
    static String decode(byte[] bytes, @Nullable Charset labelled) {
        Charset charset = marked(bytes).or(() -> declared(bytes)).orElse(requireNonNullElse(labelled, UTF_8));
        String text = strictly(bytes, charset);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** As {@link #decode}, but a file with no mark or label that is not UTF-8 is read as Windows-1252. */
    public static String decodeFile(byte[] bytes, @Nullable Charset labelled) {
        if (bytes.length == 0) {
            throw Refusal.malformed("The file is empty. Send it as the body of the request.");
        }
        if (bytes.length >= 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4) {
            throw Refusal.malformed("This is a workbook or a ZIP archive. Save it as CSV, and send that.");
        }
        try {
            return decode(bytes, labelled);
        } catch (Refusal notUtf8) {
            if (labelled != null || marked(bytes).isPresent()) {
                throw notUtf8;
            }
            refuseDamagedUtf8(new String(bytes, UTF_8));
            return strictly(bytes, Charset.forName("windows-1252"));
        }
    }

    /** One bad byte must not turn all the other letters of a UTF-8 file into two wrong ones each. */
    private static void refuseDamagedUtf8(String lenient) {
        if (lenient.chars().anyMatch(c -> c > 127 && c != '\uFFFD')) {
            long line = lenient.chars()
                            .takeWhile(c -> c != '\uFFFD')
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            throw Refusal.malformed(
                    "The file looks like UTF-8, but line %d is not. Correct it, or name the charset in Content-Type."
                            .formatted(line));
        }
    }

    static String strictly(byte[] bytes, Charset charset) {
        try {
            if (bytes.length <= SHORT_TEXT) {
                return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            }
            // Checked through a small buffer, since a 32 MiB file would otherwise be held three times over.
            try (Reader reader = new InputStreamReader(new ByteArrayInputStream(bytes), charset.newDecoder())) {
                reader.transferTo(Writer.nullWriter());
            }
            return new String(bytes, charset);
        } catch (IOException e) {
            throw Refusal.malformed("The text is not valid %s. Send UTF-8, or name the charset in Content-Type."
                    .formatted(charset.name()));
        }
    }

    static Optional<Charset> marked(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
        if (start.startsWith("efbbbf")) {
            return Optional.of(UTF_8);
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Optional.of(Charset.forName(start.startsWith("ff") ? "UTF-32LE" : "UTF-32BE"));
        }
        // Without a mark, UTF-16 still shows in the zero byte of an ASCII character.
        if (start.startsWith("fffe") || (bytes.length >= 2 && bytes[0] != 0 && bytes[1] == 0)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        if (start.startsWith("feff") || (bytes.length >= 2 && bytes[0] == 0 && bytes[1] != 0)) {
            return Optional.of(StandardCharsets.UTF_16BE);
        }
        return Optional.empty();
    }

    private static Optional<Charset> declared(byte[] bytes) {
        Matcher declaration =
                DECLARATION.matcher(new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1));
        // A declaration that reads as ASCII is not UTF-16, whatever it says. .NET's StringWriter writes those.
        return declaration.find()
                ? Optional.of(charset(declaration.group(1)))
                        .filter(charset -> !charset.name().startsWith("UTF-16"))
                : Optional.empty();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed("The charset \"%s\" is not known. Send UTF-8.".formatted(Typed.shortened(name)));
        }
    }
}
