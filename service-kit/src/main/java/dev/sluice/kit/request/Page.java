package dev.sluice.kit.request;

import dev.sluice.events.Typed;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The paging of Sluice's own API: {@code ?limit=} rows after the row that the last page named as {@code next}. */
public record Page(int limit, Optional<String> after) {
    public static Page of(Fields query) {
        return new Page(
                query.number("limit", 1, 10_000).orElse(100L).intValue(),
                query.filled("after").map(after -> Typed.line("after", after)));
    }

    public Page atMost(int most) {
        return new Page(Math.min(limit, most), after);
    }

    /** Ask the database for this many: the extra row shows whether there is another page. */
    public int wanted() {
        return limit + 1;
    }

    /** The reply's body, with {@code next} null on the last page. */
    public <T> Map<String, @Nullable Object> body(String name, List<T> rows, Function<T, String> cursor) {
        return body(name, rows, row -> row, cursor);
    }

    /** The same, for rows that hold more than is {@code shown}. */
    public <T> Map<String, @Nullable Object> body(
            String name, List<T> rows, Function<T, ?> shown, Function<T, String> cursor) {
        Map<String, @Nullable Object> body = new LinkedHashMap<>();
        body.put(name, rows.stream().limit(limit).map(shown).toList());
        body.put("next", rows.size() > limit ? cursor.apply(rows.get(limit - 1)) : null);
        return body;
    }
}
