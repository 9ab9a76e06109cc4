package dev.sluice.kit.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.kit.error.Refusal;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses a body as XML, JSON or a form, judging by its first character and not by its content type. */
final class BodyParser {
    private static final Pattern DOCUMENT = Pattern.compile("(?i)[^;]*[/+](json|xml)\\s*(;|$)");
    private static final Pattern FORM_START = Pattern.compile("[\\w.\\[\\]%-]++=");

    /** What JSON encoders make of no parameters. */
    private static final Set<String> NO_PARAMETERS = Set.of("", "null", "\"\"");

    private BodyParser() {}

    static Fields read(byte[] bytes, @Nullable Charset labelled, int nesting) {
        return read(bytes, labelled, null, name -> true, nesting);
    }

    /** A body that is declared JSON or XML may still be a form, but only if it has a field that is {@code known}. */
    static Fields read(
            byte[] bytes, @Nullable Charset labelled, @Nullable String type, Predicate<String> known, int nesting) {
        String text = TextDecoder.decode(bytes, labelled).stripLeading();
        if (text.startsWith("<")) {
            return XmlBody.read(text, nesting);
        }
        if (text.startsWith("{") || text.startsWith("[")) {
            return JsonBody.read(text, nesting);
        }
        Matcher declared = DOCUMENT.matcher(requireNonNullElse(type, ""));
        if (!declared.lookingAt() || NO_PARAMETERS.contains(text.strip())) {
            return form(text, bytes, labelled);
        }
        Refusal neither = Refusal.malformed(
                "The body is declared as %1$s, but does not parse as %1$s, and is no form with a known field either."
                        .formatted(declared.group(1).toUpperCase(Locale.ROOT)));
        Fields form;
        try {
            form = form(text, bytes, labelled);
        } catch (Refusal notAForm) {
            throw FORM_START.matcher(text).lookingAt() ? notAForm : neither;
        }
        if (form.names().stream()
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .noneMatch(
                        name -> FORM_START.matcher(name + "=").matches() && text.contains("=") && known.test(name))) {
            throw neither;
        }
        return form;
    }

    private static Fields form(String text, byte[] bytes, @Nullable Charset labelled) {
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
