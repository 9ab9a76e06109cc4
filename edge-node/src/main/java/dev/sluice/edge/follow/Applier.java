package dev.sluice.edge.follow;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.ViewComplete;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jboss.logging.Logger;

/** Applies the topic's records to a replica. One that cannot be read is counted and logged, and changes nothing. */
@Singleton
final class Applier {
    private static final Logger LOG = Logger.getLogger(Applier.class);

    private final Heap heap;
    private final Counter skipped;
    private final Timer delay;

    Applier(Heap heap, MeterRegistry metrics) {
        this.heap = heap;
        skipped = Counter.builder("sluice.edge.skipped.records")
                .description("Records of the effective topic that could not be read")
                .register(metrics);
        delay = Timer.builder("sluice.edge.write.delay")
                .description("From a write to this node's applying it")
                .serviceLevelObjectives(IntStream.of(10, 25, 50, 100, 250, 500, 1000, 5000, 30_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(metrics);
    }

    /** Applies records to a replica that nobody answers from yet, until the heap is full. */
    void build(Replica replica, Iterable<ConsumerRecord<String, byte[]>> records) {
        for (ConsumerRecord<String, byte[]> record : records) {
            if (!fits(record)) {
                return;
            }
            apply(replica, record);
        }
    }

    /**
     * Applies records to the served replica, until the heap is full. Stops before a record that ends the view's
     * generation, and then returns false.
     */
    boolean update(Replica replica, Iterable<ConsumerRecord<String, byte[]>> records) {
        Long generation = replica.generation;
        long lastWrite = 0;
        for (ConsumerRecord<String, byte[]> record : records) {
            if (!fits(record)) {
                break;
            }
            if (isSuperseded(replica, record)) {
                replica.position = record.offset() + 1;
                continue;
            }
            apply(replica, record);
            if (!Objects.equals(generation, replica.generation)) {
                replica.generation = generation;
                replica.position = record.offset();
                return false;
            }
            long written = number(record, EffectiveRecord.WRITTEN_AT_HEADER);
            if (written > 0 && written != lastWrite) {
                lastWrite = written;
                delay.record(Math.max(0, System.currentTimeMillis() - written), TimeUnit.MILLISECONDS);
            }
        }
        return true;
    }

    /** Versions start anew with a generation, so the record that ends one always counts. */
    private static boolean isSuperseded(Replica replica, ConsumerRecord<String, byte[]> record) {
        String key = requireNonNullElse(record.key(), "");
        long version = number(record, EffectiveRecord.VERSION_HEADER);
        return version > 0 && !key.equals(Keys.VIEW_COMPLETE) && replica.versions.isSuperseded(key, version);
    }

    private boolean fits(ConsumerRecord<String, byte[]> record) {
        return heap.admits((long) Math.max(0, record.serializedKeySize()) + Math.max(0, record.serializedValueSize()));
    }

    private void apply(Replica replica, ConsumerRecord<String, byte[]> record) {
        String key = requireNonNullElse(record.key(), "");
        replica.skipped.supersede(key);
        try {
            if (record.value() != null) {
                put(replica, EffectiveRecord.read(key, record.value()));
            } else if (key.equals(Keys.VIEW_COMPLETE)) {
                replica.generation = null;
            } else {
                replica.view.remove(key);
            }
        } catch (InvalidValue e) {
            skipped.increment();
            replica.skipped.add(key, record.value());
            LOG.warnf(
                    "Skipped the record at offset %d, with the key %s: %s",
                    record.offset(), AddressText.shown(key), Typed.shortened(String.valueOf(e.getMessage())));
        }
        replica.position = record.offset() + 1;
    }

    private static void put(Replica replica, EffectiveRecord record) {
        if (record instanceof ViewComplete complete) {
            replica.generation = complete.generation();
        } else {
            replica.view.put(record);
        }
    }

    /** Zero if the record lacks the header, or if that is no number. */
    private static long number(ConsumerRecord<String, byte[]> record, String name) {
        Header header = record.headers().lastHeader(name);
        try {
            return header == null || header.value() == null ? 0 : Long.parseLong(new String(header.value(), US_ASCII));
        } catch (NumberFormatException e) {
            return 0;
        }
    }
}
