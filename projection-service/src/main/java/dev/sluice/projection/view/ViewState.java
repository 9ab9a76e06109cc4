package dev.sluice.projection.view;

import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import org.jspecify.annotations.Nullable;

/**
 * Whether the view is whole, and under which generation it is published.
 *
 * @param topicId Kafka's id of the topic that last got the whole view
 */
public record ViewState(
        long generation, boolean complete, @Nullable String topicId) {
    public static Uni<ViewState> read(Transaction tx) {
        return tx.query(
                        "select generation, complete, topic_id from view_state",
                        row -> new ViewState(row.number(0), row.flag(1), row.textOrNull(2)))
                .map(rows -> rows.get(0));
    }
}
