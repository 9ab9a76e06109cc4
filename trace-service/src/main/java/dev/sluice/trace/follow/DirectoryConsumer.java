package dev.sluice.trace.follow;

import dev.sluice.events.input.InputEvent;
import dev.sluice.kit.Watchdog;
import dev.sluice.kit.db.Retry;
import dev.sluice.trace.store.Deletions;
import io.smallrye.common.annotation.Blocking;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Follows the directory, for what is deleted there. */
@Singleton
class DirectoryConsumer {
    private static final String JOB = "follow the directory";

    private final Rejects rejects;
    private final Retry retry;
    private final Watchdog watchdog;
    private final Deletions deletions;

    DirectoryConsumer(Rejects rejects, Retry retry, Watchdog watchdog, Deletions deletions) {
        this.rejects = rejects;
        this.retry = retry;
        this.watchdog = watchdog;
        this.deletions = deletions;
    }

    @Incoming("directory")
    @Blocking
    void consume(ConsumerRecords<String, byte[]> records) {
        watchdog.runVital(
                JOB,
                () -> apply(StreamSupport.stream(records.spliterator(), false).toList()));
    }

    void apply(List<ConsumerRecord<String, byte[]>> batch) {
        rejects.apply(
                batch,
                record -> InputEvent.read(record.key(), record.value()),
                events -> retry.untilDone(JOB, () -> deletions.follow(events)));
    }
}
