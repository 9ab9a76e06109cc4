package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Parses a body as XML, JSON or a form, judging by its first character and not by its content type. */
final class BodyParser {
    private BodyParser() {}

    static Fields read(byte[] bytes, @Nullable Charset labelled, int nesting) {
        String text = TextDecoder.decode(bytes, labelled).stripLeading();
        if (text.startsWith("<")) {
            return XmlBody.read(text, nesting);
        }
        if (text.startsWith("{") || text.startsWith("[")) {
            return JsonBody.read(text, nesting);
        }
        // A line break at the end comes from the file or the echo that held the form.
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
            end--;
        }
        boolean usable = labelled != null
                && labelled.canEncode()
                && !labelled.name().startsWith("UTF-")
                && TextDecoder.marked(bytes).isEmpty();
        return UrlEncoded.read(text.substring(0, end), usable ? requireNonNull(labelled) : UTF_8);
    }
}
