package dev.sluice.system.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Servers;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The least that a pipeline of Sluice's shape could do, on the same servers: one commit, and two hops through Kafka. */
final class BarePipeline {
    private static final int WARM_UP = 150;
    private static final int TIMED = 250;

    private BarePipeline() {}

    static Histogram delays(Servers servers) throws SQLException, ExecutionException, InterruptedException {
        Map<String, Object> settings = servers.broker().clientSettings();
        try (Admin admin = Admin.create(settings)) {
            admin.createTopics(List.of(new NewTopic("first", 1, (short) 1), new NewTopic("second", 1, (short) 1)))
                    .all()
                    .get();
        }
        settings.putAll(Map.of("acks", "all", "linger.ms", 0));
        Histogram delays = new Histogram(3);
        try (Connection database = servers.freshDatabase().connect();
                Statement statement = database.createStatement();
                var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
                var first = reader(settings, "first");
                var second = reader(settings, "second")) {
            statement.execute("create table written (id serial primary key)");
            for (int n = 0; n < WARM_UP + TIMED; n++) {
                long began = System.nanoTime();
                statement.execute("insert into written default values");
                hop(producer, "first", first);
                hop(producer, "second", second);
                if (n >= WARM_UP) {
                    delays.recordValue(System.nanoTime() - began);
                    Clock.sleepUntil(began + 1_000_000_000 / Propagation.PER_SECOND);
                }
            }
        }
        return delays;
    }

    private static void hop(
            KafkaProducer<String, String> producer, String topic, KafkaConsumer<String, String> reader) {
        producer.send(new ProducerRecord<>(topic, "key", "value"));
        assertThat(reader.poll(Duration.ofSeconds(30))).hasSize(1);
    }

    private static KafkaConsumer<String, String> reader(Map<String, Object> settings, String topic) {
        var reader = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer());
        TopicPartition partition = new TopicPartition(topic, 0);
        reader.assign(List.of(partition));
        reader.seek(partition, 0);
        return reader;
    }
}
