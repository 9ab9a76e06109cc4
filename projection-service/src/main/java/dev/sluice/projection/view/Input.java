package dev.sluice.projection.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.engine.Merge;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.events.topic.Topics;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * An event from an input topic, checked so that storing it cannot fail.
 *
 * @param key its row's key, which is unique over all topics
 */
public record Input(String topic, int partition, String key, InputEvent event) {
    // PostgreSQL cannot index a key of more than about 2,700 bytes.
    private static final int LONGEST_KEY = 2500;
    private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

    /** Throws {@link InvalidValue} for a record that is unreadable, or on the wrong topic. */
    public static Input read(ConsumerRecord<String, byte[]> record) {
        InputEvent event = InputEvent.read(record.key(), record.value());
        String topic = record.topic();
        Fact fact = event.subject();
        if (!belongs(fact, topic)) {
            throw new InvalidValue(
                    "a %s does not belong on %s".formatted(fact.getClass().getSimpleName(), topic));
        }
        if (event.time().isBefore(Instant.EPOCH) || event.time().isAfter(END_OF_TIME)) {
            throw new InvalidValue("the event's time is out of range");
        }
        StoredItems.check(fact);
        String key = keyOf(fact, Topics.writer(topic));
        if (!isStorable(key)
                || (event.change() != null
                        && !isStorable(String.valueOf(event.change().key())))) {
            throw new InvalidValue("a key is too long, or holds a NUL");
        }
        return new Input(topic, record.partition(), key, event);
    }

    public static boolean isStorable(String key) {
        return key.indexOf(0) < 0 && key.getBytes(UTF_8).length <= LONGEST_KEY;
    }

    Source source() {
        return Topics.writer(topic);
    }

    private static String keyOf(Fact fact, Source source) {
        if (fact instanceof ListEntry entry) {
            return Merge.entry(source, entry).key();
        }
        return fact instanceof DirectoryItem ? fact.key() : source.spelling() + ":" + fact.key();
    }

    private static boolean belongs(Fact fact, String topic) {
        if (fact instanceof ListEntry) {
            return !topic.equals(Topics.DIRECTORY);
        }
        if (fact instanceof DirectoryItem) {
            return topic.equals(Topics.DIRECTORY);
        }
        if (fact instanceof ToleranceBlock) {
            return topic.equals(Topics.TOLERANCE);
        }
        return topic.equals(fact instanceof PreferencesBlock ? Topics.SPAMASSASSIN : Topics.DOMAIN_SPAM);
    }
}
