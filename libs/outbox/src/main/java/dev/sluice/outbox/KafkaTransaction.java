package dev.sluice.outbox;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * The relay's open transaction. Beginning and committing one costs Kafka four writes to disk, so it carries many batches.
 * The projection and serving edge nodes do not wait for its commit.
 */
final class KafkaTransaction {
    /** The longest that a reader of committed records waits. */
    private static final Duration LONGEST = Duration.ofMillis(250);

    /** Rows stay in the outbox until the commit, so each look at the outbox reads them again. */
    private static final int MOST_RECORDS = 200;

    private final Producer<String, String> producer;
    private final List<SendListener.Sent> sent = new ArrayList<>();
    private long began;

    KafkaTransaction(Producer<String, String> producer) {
        this.producer = producer;
    }

    boolean isOpen() {
        return !sent.isEmpty();
    }

    boolean isDue() {
        return sent.size() >= MOST_RECORDS || System.nanoTime() - began >= LONGEST.toNanos();
    }

    /** Those of the rows that it does not hold yet. */
    List<RelaySession.Unsent> lacking(List<RelaySession.Unsent> rows) {
        Set<Long> held = sent.stream().map(SendListener.Sent::outboxId).collect(Collectors.toSet());
        return rows.stream().filter(row -> !held.contains(row.id())).toList();
    }

    /** Returns once Kafka has the records. */
    void send(List<RelaySession.Unsent> rows) throws ExecutionException, InterruptedException {
        if (!isOpen()) {
            producer.beginTransaction();
            began = System.nanoTime();
        }
        List<Future<RecordMetadata>> receipts = new ArrayList<>();
        for (RelaySession.Unsent row : rows) {
            Future<RecordMetadata> receipt = producer.send(row.record());
            if (receipt.isDone()) {
                // Fails now, rather than waiting out the same time-out for each further row.
                receipt.get();
            }
            receipts.add(receipt);
        }
        for (int i = 0; i < rows.size(); i++) {
            RecordMetadata receipt = receipts.get(i).get();
            sent.add(new SendListener.Sent(rows.get(i).id(), receipt.topic(), receipt.offset()));
        }
    }

    /** Returns what it held, in the order sent. */
    List<SendListener.Sent> commit() {
        producer.commitTransaction();
        List<SendListener.Sent> committed = List.copyOf(sent);
        sent.clear();
        return committed;
    }
}
