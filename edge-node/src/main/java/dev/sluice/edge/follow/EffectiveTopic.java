package dev.sluice.edge.follow;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.topic.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;

/** One connection to the effective topic. Any failure is a {@link KafkaException}, after which it is of no more use. */
final class EffectiveTopic implements AutoCloseable {
    private static final TopicPartition PARTITION = new TopicPartition(Topics.EFFECTIVE, 0);
    private static final Map<String, Object> TIME_LIMITS =
            Map.of("request.timeout.ms", 5000, "default.api.timeout.ms", 5000);

    private static final Duration ID_HOLDS = Duration.ofMillis(100);

    private final Admin admin;
    private final KafkaSettings settings;
    private final BooleanSupplier stopping;
    private @Nullable KafkaConsumer<String, byte[]> consumer;
    private long idHoldsUntil = System.nanoTime();

    EffectiveTopic(KafkaSettings settings, BooleanSupplier stopping) {
        this.stopping = stopping;
        this.settings = settings;
        admin = Admin.create(settings.with(TIME_LIMITS, Map.of()));
    }

    /** A topic that is made again under the same name has another id. */
    String id() {
        TopicDescription topic = requireNonNull(
                await(admin.describeTopics(List.of(Topics.EFFECTIVE)).allTopicNames())
                        .get(Topics.EFFECTIVE));
        if (topic.partitions().size() != 1) {
            throw new KafkaException("%s must have one partition, and has %d"
                    .formatted(Topics.EFFECTIVE, topic.partitions().size()));
        }
        return topic.topicId().toString();
    }

    /**
     * Asking Kafka after each poll would delay every change. An answer holds for less time than it takes to delete a topic,
     * make it again, write past this reader's position, and have the consumer find it.
     */
    boolean stillHasId(String id) {
        long now = System.nanoTime();
        if (now - idHoldsUntil < 0) {
            return true;
        }
        boolean same = id().equals(id);
        idHoldsUntil = same ? now + ID_HOLDS.toNanos() : now;
        return same;
    }

    /** The offset after the last record, committed or not. */
    long end() {
        return await(admin.listOffsets(Map.of(PARTITION, OffsetSpec.latest())).partitionResult(PARTITION))
                .offset();
    }

    /** Position 0 is the topic's start, whatever offset that has by now. */
    void seek(long position, IsolationLevel isolation) {
        closeConsumer();
        consumer = new KafkaConsumer<>(
                settings.with(
                        TIME_LIMITS,
                        Map.of(
                                "isolation.level",
                                isolation.toString(),
                                "auto.offset.reset",
                                "none",
                                "enable.auto.commit",
                                false,
                                "allow.auto.create.topics",
                                false,
                                "max.poll.records",
                                20_000,
                                "fetch.max.wait.ms",
                                3000)),
                new StringDeserializer(),
                new ByteArrayDeserializer());
        consumer.assign(List.of(PARTITION));
        if (position == 0) {
            consumer.seekToBeginning(List.of(PARTITION));
        } else {
            consumer.seek(PARTITION, position);
        }
    }

    ConsumerRecords<String, byte[]> poll(Duration wait) {
        return requireNonNull(consumer).poll(wait);
    }

    long position() {
        return requireNonNull(consumer).position(PARTITION);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        closeConsumer();
    }

    private void closeConsumer() {
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private <T> T await(KafkaFuture<T> future) {
        while (true) {
            try {
                return future.get(100, TimeUnit.MILLISECONDS);
            } catch (TimeoutException notYet) {
                if (stopping.getAsBoolean()) {
                    throw new KafkaException("the node is stopping", notYet);
                }
            } catch (ExecutionException e) {
                throw new KafkaException(String.valueOf(e.getCause()), e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new KafkaException(e);
            }
        }
    }
}
