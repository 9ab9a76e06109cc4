package dev.sluice.projection.follow;

import dev.sluice.kit.db.Retry;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.outbox.Outbox;
import dev.sluice.outbox.OutboxRecord;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.Input;
import dev.sluice.projection.view.Projector;
import dev.sluice.projection.view.ViewTransaction;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Records of the input topics: those that can be used, and dead letters for the rest. */
record InputBatch(List<Input> inputs, List<OutboxRecord> letters) {
    static InputBatch read(Iterable<ConsumerRecord<String, byte[]>> records, DeadLetters deadLetters) {
        InputBatch batch = new InputBatch(new ArrayList<>(), new ArrayList<>());
        for (ConsumerRecord<String, byte[]> record : records) {
            try {
                batch.inputs().add(Input.read(record));
            } catch (RuntimeException e) {
                batch.letters().add(deadLetters.letter(record, String.valueOf(e.getMessage())));
            }
        }
        return batch;
    }

    /** Blocks until the batch is in the view, and so also while the view is being built. */
    void applyWhenComplete(String job, Retry retry, History history) {
        ViewTransaction.runWhenComplete(job, retry, transaction -> apply(transaction, history));
    }

    Uni<Void> apply(ViewTransaction transaction, History history) {
        return Outbox.append(letters)
                .chain(() -> Projector.apply(transaction, inputs))
                .chain(unseen -> history.record(transaction, inputs, unseen))
                .chain(() -> History.markQueued(transaction));
    }
}
