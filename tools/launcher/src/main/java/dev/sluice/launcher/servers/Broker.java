package dev.sluice.launcher.servers;

import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.LaunchFailure;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.StringSerializer;

/** A Kafka cluster, as the {@code KAFKA_*} variables that reach it. */
public record Broker(Map<String, String> environment) {
    public static final String SERVERS = "KAFKA_BOOTSTRAP_SERVERS";
    private static final String PREFIX = "KAFKA_";

    public static Broker at(String servers) {
        return new Broker(Map.of(SERVERS, servers));
    }

    public static Broker from(Map<String, String> variables) {
        Map<String, String> own = new HashMap<>(variables);
        own.keySet().removeIf(name -> !name.startsWith(PREFIX));
        return new Broker(Map.copyOf(own));
    }

    public String servers() {
        return environment.getOrDefault(SERVERS, "");
    }

    /** The settings of a Kafka client, in a map that the caller may add to. */
    public Map<String, Object> clientSettings() {
        Map<String, Object> settings = new HashMap<>();
        environment.forEach((name, value) -> settings.put(
                name.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.'), value));
        return settings;
    }

    public boolean answers() {
        Admin admin = Admin.create(clientSettings());
        try {
            return !await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(2000))
                            .nodes())
                    .isEmpty();
        } catch (KafkaException e) {
            return false;
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Creates the topics that are missing, with the cluster's default replication, and returns their names. */
    public List<String> createTopics() {
        Map<String, Object> settings = clientSettings();
        settings.putIfAbsent("request.timeout.ms", 15_000);
        settings.putIfAbsent("default.api.timeout.ms", 30_000);
        try (Admin admin = Admin.create(settings)) {
            Set<String> present = await(admin.listTopics().names());
            List<NewTopic> missing = Topics.ALL.stream()
                    .filter(topic -> !present.contains(topic.name()))
                    .map(topic -> new NewTopic(topic.name(), Optional.of(topic.partitions()), Optional.empty())
                            .configs(topic.config()))
                    .toList();
            await(admin.createTopics(missing).all());
            return missing.stream().map(NewTopic::name).toList();
        } catch (KafkaException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new LaunchFailure(
                    "cannot set up the topics on Kafka at %s: %s".formatted(this, cause.getMessage()), e);
        }
    }

    /** Writes records, each given as its key and value, and waits until Kafka has them. */
    public void send(String topic, List<Map.Entry<String, String>> records) {
        try (var producer = new KafkaProducer<>(clientSettings(), new StringSerializer(), new StringSerializer())) {
            records.stream()
                    .map(record -> producer.send(new ProducerRecord<>(topic, record.getKey(), record.getValue())))
                    .toList()
                    .forEach(Broker::await);
        } catch (KafkaException e) {
            throw new LaunchFailure("cannot write to %s on Kafka at %s: %s".formatted(topic, this, e.getMessage()), e);
        }
    }

    static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KafkaException(e);
        }
    }

    @Override
    public String toString() {
        return servers();
    }
}
