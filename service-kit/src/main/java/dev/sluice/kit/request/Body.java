package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads a body as what it is, whatever its content type claims. */
final class Body {
    private Body() {}

    static Fields read(byte[] bytes, @Nullable Charset labelled, int nesting) {
        String text = Text.decode(bytes, labelled).stripLeading();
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
                && Text.marked(bytes).isEmpty();
        return Form.read(text.substring(0, end), usable ? requireNonNull(labelled) : UTF_8);
    }
}
