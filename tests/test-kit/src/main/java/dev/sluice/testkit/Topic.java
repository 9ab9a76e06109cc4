package dev.sluice.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.launcher.servers.Broker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** A topic, as any stock client sees it. */
public record Topic(Broker broker, String name) {
    /** A record to write. One without a value is a tombstone. */
    public record Entry(
            int partition, @Nullable String key, @Nullable String value) {}

    /** All that is committed now, each partition in order. */
    public List<ConsumerRecord<String, String>> records() {
        Map<String, Object> settings = broker.clientSettings();
        settings.putAll(Map.of("isolation.level", "read_committed", "fetch.max.wait.ms", 20));
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(name).stream()
                    .map(info -> new TopicPartition(name, info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            List<ConsumerRecord<String, String>> records = new ArrayList<>();
            Eventually.patiently().pollInterval(Duration.ofMillis(1)).until(() -> {
                consumer.poll(Duration.ofMillis(20)).forEach(records::add);
                return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
            });
            return records;
        }
    }

    /** What compaction would leave: each key's last value, without the keys that end in a tombstone. */
    public Map<String, String> latest() {
        Map<String, String> latest = new LinkedHashMap<>();
        records().forEach(record -> latest.compute(record.key(), (key, earlier) -> record.value()));
        return latest;
    }

    public void send(int partition, @Nullable String key, @Nullable String value) {
        send(List.of(new Entry(partition, key, value)));
    }

    public void send(List<Entry> entries) {
        try (var producer =
                new KafkaProducer<>(broker.clientSettings(), new StringSerializer(), new ByteArraySerializer())) {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (Entry entry : entries) {
                byte[] value = entry.value() == null ? null : entry.value().getBytes(UTF_8);
                sent.add(producer.send(new ProducerRecord<>(name, entry.partition(), entry.key(), value)));
            }
            for (Future<RecordMetadata> each : sent) {
                each.get();
            }
        } catch (ExecutionException | InterruptedException e) {
            throw new AssertionError("cannot write to " + name, e);
        }
    }
}
