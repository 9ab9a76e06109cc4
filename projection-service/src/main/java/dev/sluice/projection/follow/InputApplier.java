package dev.sluice.projection.follow;

import dev.sluice.kit.db.Retry;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.outbox.Outbox;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.Projector;
import dev.sluice.projection.view.ViewTransaction;
import dev.sluice.projection.view.ViewWriter;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Applies input records to the view and the history. */
@Singleton
class InputApplier {
    private final DeadLetters deadLetters;
    private final History history;
    private final Retry retry;
    private final Outbox outbox;
    private final ViewWriter writer;

    InputApplier(DeadLetters deadLetters, History history, Retry retry, Outbox outbox, ViewWriter writer) {
        this.deadLetters = deadLetters;
        this.history = history;
        this.retry = retry;
        this.outbox = outbox;
        this.writer = writer;
    }

    /** Blocks until the records are in the view or the dead letters, and so also while the view is being built. */
    void applyWhenComplete(String job, List<ConsumerRecord<String, byte[]>> records) {
        deadLetters.isolate(records, some -> {
            InputBatch batch = InputBatch.read(some, deadLetters);
            writer.runWhenComplete(job, retry, view -> apply(view, batch));
        });
    }

    Uni<Void> apply(ViewTransaction view, InputBatch batch) {
        return outbox.append(view.tx(), batch.letters())
                .chain(() -> Projector.apply(view, batch.inputs()))
                .chain(unseen -> history.record(view, batch.inputs(), unseen))
                .chain(() -> history.markQueued(view));
    }
}
