package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of a message that Sluice looks at. */
public final class Header {
    /** The bounds are for each name, so that many fields of one name cannot crowd out another. */
    private static final int MOST_FIELDS = 32;

    private static final int MOST_BYTES = 16 * 1024;

    /** More than the 100 KB that Postfix lets a field have. */
    private static final int MOST_BYTES_OF_FROM = 128 * 1024;

    private static final Set<String> KEPT = Set.of(
            "from",
            "to",
            "cc",
            "subject",
            "date",
            "message-id",
            "content-type",
            "return-path",
            "x-loop",
            "received",
            "delivered-to",
            "authentication-results",
            "x-spam-status",
            "x-spam-score",
            "x-rspamd-score",
            "x-spamd-result",
            "x-sluice-result");

    /** How far into a message the charset of its first text part is looked for. */
    private static final int SEARCHED_BYTES = 128 * 1024;

    private static final Pattern CHARSET = Pattern.compile("(?i)\\bcharset\\s*+=\\s*+[\"']?([\\w:.-]++)");
    private static final Pattern TEXT_PART =
            Pattern.compile("(?im)^content-type:\\s*+text/.*+(\\r?\\n[ \\t].*+){0,8}+");

    private final Map<String, Kept> byName = new HashMap<>();
    private @Nullable String subject;

    /** The first fields of one name, of which the last may be cut. */
    private static final class Kept {
        private final List<Field> fields = new ArrayList<>();
        private int room;
        private boolean whole = true;

        Kept(String name) {
            room = name.equals("from") ? MOST_BYTES_OF_FROM : MOST_BYTES;
        }

        void add(Field field) {
            String raw = field.raw();
            boolean wanted = whole && fields.size() < MOST_FIELDS && !field.rest();
            whole = wanted && raw.length() <= room;
            if (whole || (wanted && fields.isEmpty())) {
                fields.add(whole ? field : new Field(field.name(), raw.substring(0, room), false));
                room -= raw.length();
            }
        }
    }

    private Header() {}

    public static Header read(RawMessage message) throws IOException {
        Header header = new Header();
        try (MessageReader reader = new MessageReader(message)) {
            for (Field field = reader.next(); field != null; field = reader.next()) {
                if (KEPT.contains(field.name())) {
                    header.byName.computeIfAbsent(field.name(), Kept::new).add(field);
                }
            }
        }
        header.subject = header.readSubject(message);
        return header;
    }

    /** The first Subject on one line, with raw 8-bit bytes read as a mail program reads them. Encoded words stay. */
    public @Nullable String subject() {
        return subject;
    }

    private @Nullable String readSubject(RawMessage message) throws IOException {
        List<Field> subjects = fields("subject");
        if (subjects.isEmpty()) {
            return null;
        }
        Field first = subjects.get(0);
        byte[] bytes = first.rawValue().replace("\r", "").replace("\n", "").getBytes(ISO_8859_1);
        if (first.raw().length() == MOST_BYTES && Charsets.isUtf8(bytes, true)) {
            return first.value();
        }
        return Charsets.unlabelled(bytes, Charsets.isUtf8(bytes, false) ? Optional.empty() : bodyCharset(message))
                .strip();
    }

    private Optional<Charset> bodyCharset(RawMessage message) throws IOException {
        Optional<Charset> own = firstCharset(values("content-type").stream());
        if (own.isPresent()) {
            return own;
        }
        try (InputStream in = message.open()) {
            String start = new String(in.readNBytes(SEARCHED_BYTES), ISO_8859_1);
            return firstCharset(TEXT_PART.matcher(start).results().map(MatchResult::group));
        }
    }

    private static Optional<Charset> firstCharset(Stream<String> contentTypes) {
        return contentTypes
                .map(CHARSET::matcher)
                .filter(Matcher::find)
                .findFirst()
                .flatMap(found -> Charsets.labelled(found.group(1)));
    }

    public List<Field> fields(String name) {
        Kept kept = byName.get(name);
        return kept == null ? List.of() : List.copyOf(kept.fields);
    }

    public List<String> values(String name) {
        return fields(name).stream().map(Field::value).toList();
    }

    /** All From fields as one, so that a second one counts as a second author. So does what was cut off. */
    public String from() {
        Kept kept = byName.get("from");
        return String.join(", ", values("from")) + (kept == null || kept.whole ? "" : ", <...>");
    }
}
