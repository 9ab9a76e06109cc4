package dev.sluice.system.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.servers.Broker;
import dev.sluice.testkit.Servers;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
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
    private static final int WARM_UP = 500;
    private static final int TIMED = 250;

    private BarePipeline() {}

    static Histogram delays(Servers servers, boolean inTransactions)
            throws SQLException, ExecutionException, InterruptedException {
        Histogram delays = new Histogram(3);
        try (Connection database = servers.freshDatabase().connect();
                Statement statement = database.createStatement();
                Hop first = new Hop(servers.broker(), inTransactions);
                Hop second = new Hop(servers.broker(), inTransactions)) {
            statement.execute("create table written (id serial primary key)");
            for (int n = 0; n < WARM_UP + TIMED; n++) {
                long began = System.nanoTime();
                statement.execute("insert into written default values");
                first.pass();
                second.pass();
                if (n >= WARM_UP) {
                    delays.recordValue(System.nanoTime() - began);
                    Clock.sleepUntil(began + 1_000_000_000 / Propagation.PER_SECOND);
                }
            }
        }
        return delays;
    }

    /** A topic of its own, with a writer and a reader. */
    private static final class Hop implements AutoCloseable {
        private final String topic = "hop-" + UUID.randomUUID();
        private final boolean inTransactions;
        private final KafkaProducer<String, String> producer;
        private final KafkaConsumer<String, String> reader;

        Hop(Broker broker, boolean inTransactions) throws ExecutionException, InterruptedException {
            this.inTransactions = inTransactions;
            Map<String, Object> settings = broker.clientSettings();
            try (Admin admin = Admin.create(settings)) {
                admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1)))
                        .all()
                        .get();
            }
            settings.putAll(
                    Map.of("acks", "all", "linger.ms", 0, "retry.backoff.ms", 5, "isolation.level", "read_committed"));
            if (inTransactions) {
                settings.put("transactional.id", topic);
            }
            producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
            if (inTransactions) {
                producer.initTransactions();
            }
            reader = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer());
            TopicPartition partition = new TopicPartition(topic, 0);
            reader.assign(List.of(partition));
            reader.seek(partition, 0);
        }

        void pass() {
            if (inTransactions) {
                producer.beginTransaction();
            }
            producer.send(new ProducerRecord<>(topic, "key", "value"));
            if (inTransactions) {
                producer.commitTransaction();
            }
            assertThat(reader.poll(Duration.ofSeconds(30))).hasSize(1);
        }

        @Override
        public void close() {
            producer.close();
            reader.close();
        }
    }
}
