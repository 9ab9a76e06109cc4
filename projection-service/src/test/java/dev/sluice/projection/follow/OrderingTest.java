package dev.sluice.projection.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'version':{'generation':1,'counter':42},'lane':'domain:3'}",
                "{'later':{'lane':'domain:9'},'lane':'domain:3','version':{'counter':42,'later':[1],'generation':1}}",
                "{'version':{'generation':1,'counter':42},'lane':'domain:3', the rest is not read"
            })
    void aRecordKeepsTheOrderOfItsLaneAndOfItsChange(String json) {
        assertThat(of(json)).contains(new Ordering("topic domain:3", "topic 1.42"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{'lane':'domain:3'}",
                "{'lane':'nowhere','version':{}}",
                "{'version':7,'lane':'domain:3'}",
                "{'lane"
            })
    void oneThatCannotBeReadHasNoOrderToKeep(String json) {
        assertThat(of(json)).isEmpty();
    }

    private static Optional<Ordering> of(String json) {
        return Ordering.of(new ConsumerRecord<>(
                "topic", 0, 0, "key", json.replace('\'', '"').getBytes(UTF_8)));
    }
}
