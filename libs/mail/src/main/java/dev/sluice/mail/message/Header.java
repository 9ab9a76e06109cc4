package dev.sluice.mail.message;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
            "return-path",
            "x-loop", "received", "delivered-to",
            "authentication-results",
            "x-spam-status",
            "x-spam-score",
            "x-rspamd-score",
            "x-spamd-result",
            "x-sluice-result");

    private final Map<String, Kept> byName = new HashMap<>();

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
        return header;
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
