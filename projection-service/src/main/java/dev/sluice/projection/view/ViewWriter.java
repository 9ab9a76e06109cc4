package dev.sluice.projection.view;

import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Retry;
import dev.sluice.kit.db.Sql;
import dev.sluice.outbox.Outbox;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Opens the transactions that write the view. */
@Singleton
public class ViewWriter {
    private static final String LOCK_VIEW = """
            update view_state set batch = batch + 1, builder_heard = now()
            where builder is not distinct from $1::text and complete = ($1::text is null)
            returning batch, mark,
            """ + Sql.PLAN_ONCE;

    private static final Duration WHILE_BUILDING = Duration.ofMillis(200);

    private final Database database;
    private final Outbox outbox;

    ViewWriter(Database database, Outbox outbox) {
        this.database = database;
        this.outbox = outbox;
    }

    /** Works on the complete view. While the view is being built it does nothing, and returns false. */
    public Uni<Boolean> run(Function<ViewTransaction, Uni<?>> work) {
        return run(null, work);
    }

    /** Blocks until the work is done, and so also while the view is being built. */
    public void runWhenComplete(String job, Retry retry, Function<ViewTransaction, Uni<?>> work) {
        while (!retry.untilDone(job, () -> run(work))) {
            Uni.createFrom()
                    .voidItem()
                    .onItem()
                    .delayIt()
                    .by(WHILE_BUILDING)
                    .await()
                    .indefinitely();
        }
    }

    /** Works on the view that {@code builder} is building. If another has taken over it does nothing, and returns false. */
    public Uni<Boolean> run(@Nullable String builder, Function<ViewTransaction, Uni<?>> work) {
        return database.transaction(tx -> tx.first(
                        LOCK_VIEW,
                        row -> new ViewTransaction(tx, row.number(0), row.number(1), builder != null, outbox),
                        builder)
                .chain(view -> view.isEmpty()
                        ? Uni.createFrom().item(false)
                        : view.get().apply(work).replaceWith(true)));
    }
}
