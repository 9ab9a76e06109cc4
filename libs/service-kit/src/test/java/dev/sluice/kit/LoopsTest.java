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

class LoopsTest {
    private final Loops loops = new Loops(Duration.ofMillis(200), new SimpleMeterRegistry());

    @Test
    void aConsumerIsStuckOnlyWhileItDoesNotPollEvenWithKafkaDown() {
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", "127.0.0.1:" + FreePorts.one()),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition("topic", 0)));
            consumer.poll(Duration.ZERO);

            eventually(() -> {
                loops.notePolling("inputs", consumer);
                assertThat(loops.call().getData()).contains(Map.of("poll inputs", "stuck"));
            });
            eventually(() -> {
                consumer.poll(Duration.ZERO);
                loops.notePolling("inputs", consumer);
                assertThat(loops.call().getData()).isEmpty();
            });
        }
    }

    @Test
    void anErrorEndsALoopAtOnce() {
        assertThatThrownBy(() -> loops.runVital("relay", () -> {
                    throw new StackOverflowError();
                }))
                .isInstanceOf(StackOverflowError.class);

        assertThat(loops.call().getData()).contains(Map.of("relay", "ended"));
    }
}
