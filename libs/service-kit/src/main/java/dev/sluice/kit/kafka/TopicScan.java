package dev.sluice.kit.kafka;

import dev.sluice.events.topic.Topics;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads a whole topic once, for the recovery commands. */
@Singleton
public class TopicScan {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final KafkaClients kafka;

    TopicScan(KafkaClients kafka) {
        this.kafka = kafka;
    }

    /** Passes every record that the topic has now to {@code batches}. It blocks, and throws when Kafka stops answering. */
    public void read(String topic, Consumer<List<ConsumerRecord<String, byte[]>>> batches) {
        List<TopicPartition> partitions = IntStream.range(0, Topics.spec(topic).partitions())
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
        try (KafkaConsumer<String, byte[]> reader = kafka.reader()) {
            reader.assign(partitions);
            reader.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
            Instant lastHeard = Instant.now();
            while (ends.entrySet().stream().anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
                List<ConsumerRecord<String, byte[]>> batch = new ArrayList<>();
                reader.poll(Duration.ofMillis(200)).forEach(batch::add);
                if (!batch.isEmpty()) {
                    batches.accept(batch);
                    lastHeard = Instant.now();
                } else if (lastHeard.plus(PATIENCE).isBefore(Instant.now())) {
                    throw new IllegalStateException("Kafka stopped answering while " + topic + " was being read");
                }
            }
        }
    }
}
