package dev.sluice.kit.request;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The paging of Sluice's own API: {@code ?limit=} rows after the row that the last page named as {@code next}. */
public record Page(int limit) {
    public static final String DEFAULT_LIMIT = "100";
    public static final int HIGHEST_LIMIT = 10_000;
    public static final String AFTER = "The next of the last page";

    /** Ask the database for this many: the extra row shows whether there is another page. */
    public int wanted() {
        return limit + 1;
    }

    public <T, V> List<V> items(List<T> rows, Function<T, V> view) {
        return rows.stream().limit(limit).map(view).toList();
    }

    /** Null on the last page. */
    public <T> @Nullable String next(List<T> rows, Function<T, String> cursor) {
        return rows.size() > limit ? cursor.apply(rows.get(limit - 1)) : null;
    }
}
