package dev.sluice.projection.follow;

import dev.sluice.kit.kafka.DeadLetters;
import dev.sluice.kit.outbox.Message;
import dev.sluice.kit.outbox.Outbox;
import dev.sluice.projection.history.History;
import dev.sluice.projection.view.Input;
import dev.sluice.projection.view.Projector;
import dev.sluice.projection.view.Turn;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Records of the input topics: those that can be used, and dead letters for the rest. */
record Batch(List<Input> inputs, List<Message> letters) {
    static Batch read(Iterable<ConsumerRecord<String, byte[]>> records, DeadLetters deadLetters) {
        Batch batch = new Batch(new ArrayList<>(), new ArrayList<>());
        for (ConsumerRecord<String, byte[]> record : records) {
            try {
                batch.inputs().add(Input.read(record));
            } catch (RuntimeException e) {
                batch.letters().add(deadLetters.letter(record, String.valueOf(e.getMessage())));
            }
        }
        return batch;
    }

    Uni<Void> apply(Turn turn, History history) {
        return Outbox.append(letters)
                .chain(() -> Projector.apply(turn, inputs))
                .chain(unseen -> history.record(turn, inputs, unseen))
                .chain(() -> History.markQueued(turn));
    }
}
