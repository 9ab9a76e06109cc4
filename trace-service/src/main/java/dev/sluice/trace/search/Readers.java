package dev.sluice.trace.search;

import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.function.Function;

/** Shares the database out among those who read the log, and leaves connections for storing it. */
@Startup
@Singleton
public class Readers {
    private static final int SLOTS = 4;
    private static final int SHARE = 2;

    private final FairQueue slots;
    private final Database database;

    Readers(Limits limits, MeterRegistry metrics, Database database) {
        slots = new FairQueue(
                SLOTS,
                SHARE,
                limits.waitTime(),
                () -> new Refusal(
                        Refusal.Reason.TOO_MANY,
                        "The limit is %d searches at a time, and %d for one account. Try again shortly."
                                .formatted(SLOTS, SHARE)));
        metrics.gauge("sluice.trace.searches.waiting", slots, FairQueue::waiting);
        this.database = database;
    }

    /** Runs {@code work} within the concurrency limit of the key's tenant. */
    public <T> Uni<T> read(Grant.Key key, Function<Transaction, Uni<T>> work) {
        return slots.run(key.tenant(), () -> database.read(work));
    }
}
