package dev.sluice.launcher.servers;

import dev.sluice.events.topic.Topics;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Counts what is written to the input topics and the effective topic, commit markers included. */
public final class RecordCount implements AutoCloseable {
    private static final Map<TopicPartition, OffsetSpec> ENDS = Topics.ALL.stream()
            .filter(topic ->
                    Topics.INPUTS.contains(topic.name()) || topic.name().equals(Topics.EFFECTIVE))
            .flatMap(topic -> IntStream.range(0, topic.partitions())
                    .mapToObj(partition -> new TopicPartition(topic.name(), partition)))
            .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));

    private final Admin admin;
    private long total = -1;

    public RecordCount(Broker broker) {
        admin = Admin.create(broker.clientSettings());
        sinceLastAsked();
    }

    /** 0 while Kafka does not answer: the count is only shown, and must not fail the job. */
    public long sinceLastAsked() {
        try {
            long before = total;
            total =
                    Broker.await(admin.listOffsets(ENDS, new ListOffsetsOptions().timeoutMs(2000))
                                    .all())
                            .values()
                            .stream()
                            .mapToLong(end -> end.offset())
                            .sum();
            return before < 0 ? 0 : total - before;
        } catch (KafkaException e) {
            return 0;
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
