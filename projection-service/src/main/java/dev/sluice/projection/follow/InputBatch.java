package dev.sluice.projection.follow;

import dev.sluice.outbox.DeadLetters;
import dev.sluice.outbox.OutboxRecord;
import dev.sluice.projection.view.Input;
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
}
