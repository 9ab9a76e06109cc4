package dev.sluice.mail.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.InvalidValue;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Charsets;
import dev.sluice.mail.message.HeaderText;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file names in one part's header. Mail programs disagree on broken and repeated parameters, and a sender can aim at
 * any of them, so this keeps every reading where a MIME library would choose one.
 */
final class FileNames {
    private static final int MOST_PARAMETERS = 200;
    private static final int LONGEST = 2000;
    private static final Pattern PARAMETER = Pattern.compile(
            "(?i)(?<![^;\\s\"])((?:file)?name)(?:\\*(\\d{1,3}))?(\\*)?\\s*+=\\s*+(?:\"((?:\\\\.|[^\"\\\\])*+)\"?|([^;]*+))");
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

    private final Set<String> names = new LinkedHashSet<>();
    private int parameters;
    private boolean attachment;

    private record Piece(String text, boolean encoded) {}

    /** Throws {@link InvalidValue} past a limit. */
    void read(String field, String value) {
        boolean disposition = field.equalsIgnoreCase("content-disposition");
        if (!disposition && !field.equalsIgnoreCase("content-type")) {
            return;
        }
        attachment |= disposition && value.strip().toLowerCase(Locale.ROOT).startsWith("attachment");
        Map<String, TreeMap<Integer, Piece>> continued = new LinkedHashMap<>();
        Matcher found = PARAMETER.matcher(value);
        // A match may lie inside another parameter's quotes, so the next one is looked for from within it.
        for (int from = 0; found.find(from); from = found.end(1)) {
            if (++parameters > MOST_PARAMETERS) {
                throw new InvalidValue("too many file names");
            }
            Piece piece = new Piece(
                    found.group(4) == null
                            ? found.group(5).strip()
                            : found.group(4).replaceAll("\\\\(.)", "$1"),
                    found.group(3) != null);
            if (found.group(2) != null) {
                continued
                        .computeIfAbsent(found.group(1).toLowerCase(Locale.ROOT), name -> new TreeMap<>())
                        .putIfAbsent(Integer.parseInt(found.group(2)), piece);
            } else {
                add(joined(List.of(piece)));
                if (found.group(4) == null) {
                    add(joined(List.of(new Piece(piece.text().split("[\\s(]", 2)[0], piece.encoded()))));
                }
            }
        }
        continued.values().forEach(pieces -> add(joined(List.copyOf(pieces.values()))));
    }

    List<String> all() {
        return List.copyOf(names);
    }

    boolean saysAttachment() {
        return attachment;
    }

    private void add(String name) {
        if (name.length() > LONGEST) {
            throw new InvalidValue("a file name is too long");
        }
        if (!name.isBlank()) {
            String decoded = HeaderText.decode(name);
            names.add(decoded);
            // Some programs end a name at a NUL.
            names.add(decoded.split("\0", 2)[0]);
        }
    }

    /** RFC 2231: the first piece names the charset, as in {@code utf-8''a%2Eexe}. */
    private static String joined(List<Piece> pieces) {
        String[] start = pieces.get(0).text().split("'", 3);
        boolean labelled = pieces.get(0).encoded() && start.length == 3;
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; i < pieces.size(); i++) {
            String text =
                    Bytes.ofText(i == 0 && labelled ? start[2] : pieces.get(i).text());
            bytes.append(
                    pieces.get(i).encoded()
                            ? ESCAPE.matcher(text)
                                    .replaceAll(code -> Matcher.quoteReplacement(
                                            Character.toString(Integer.parseInt(code.group(1), 16))))
                            : text);
        }
        return new String(
                bytes.toString().getBytes(ISO_8859_1),
                labelled ? Charsets.labelled(start[0]).orElse(UTF_8) : UTF_8);
    }
}
