package dev.sluice.kit;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.testkit.FreePorts;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;

class WatchdogTest {
    private final Watchdog watchdog = new Watchdog(Duration.ofMillis(200), new SimpleMeterRegistry());

    @Test
    void aConsumerIsStuckOnlyWhileItDoesNotPollEvenWithKafkaDown() {
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", "127.0.0.1:" + FreePorts.one()),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition("topic", 0)));
            consumer.poll(Duration.ZERO);

            eventually(() -> {
                watchdog.notePolling("inputs", consumer);
                assertThat(watchdog.call().getData()).contains(Map.of("poll inputs", "stuck"));
            });
            eventually(() -> {
                consumer.poll(Duration.ZERO);
                watchdog.notePolling("inputs", consumer);
                assertThat(watchdog.call().getData()).isEmpty();
            });
        }
    }

    @Test
    void anErrorEndsALoopAtOnce() {
        assertThatThrownBy(() -> watchdog.runVital("relay", () -> {
                    throw new StackOverflowError();
                }))
                .isInstanceOf(StackOverflowError.class);

        assertThat(watchdog.call().getData()).contains(Map.of("relay", "ended"));
    }
}
