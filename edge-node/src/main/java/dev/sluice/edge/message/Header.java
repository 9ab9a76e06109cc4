package dev.sluice.edge.message;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The fields of a message that Sluice looks at. */
public final class Header {
    /** Bounds the memory for each name, so that many fields of one name cannot crowd out another. */
    private static final int MOST_PER_NAME = 512 * 1024;

    private static final Set<String> KEPT = Set.of(
            "from",
            "to",
            "cc",
            "subject",
            "date",
            "message-id",
            "return-path",
            "x-loop",
            "authentication-results",
            "x-spam-status",
            "x-spam-score",
            "x-rspamd-score",
            "x-spamd-result",
            "x-sluice-result");

    private final List<Field> fields = new ArrayList<>();

    private Header() {}

    public static Header read(RawMessage message) throws IOException {
        Header header = new Header();
        Map<String, Integer> sizes = new HashMap<>();
        try (MessageReader reader = new MessageReader(message)) {
            for (Field field = reader.next(); field != null; field = reader.next()) {
                if (KEPT.contains(field.name())
                        && sizes.merge(field.name(), field.raw().length(), Integer::sum) <= MOST_PER_NAME) {
                    header.fields.add(field);
                }
            }
        }
        return header;
    }

    public List<Field> fields(String name) {
        return fields.stream().filter(field -> field.name().equals(name)).toList();
    }

    public List<String> values(String name) {
        return fields(name).stream().map(Field::value).toList();
    }

    /** All From fields as one, so that a second one counts as a second author. */
    public String from() {
        return String.join(", ", values("from"));
    }
}
