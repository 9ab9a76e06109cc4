package dev.sluice.events.input;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Place;
import org.jspecify.annotations.Nullable;

/**
 * Ties an event to the request that caused it.
 *
 * @param key the API key's id
 * @param place what the request was about
 * @param parts present only on the change's last event in a partition: how many partitions, over all topics, it wrote to
 * @param keyName the key's name, or who was signed in; present only with {@code parts}
 */
public record ChangeStamp(
        ChangeId id,
        @Nullable String key,
        Place place,
        @Nullable Integer parts,
        @Nullable String keyName) {
    public ChangeStamp {
        requireNonNull(id, "id");
        requireNonNull(place, "place");
    }

    /** By a key with no name. */
    public ChangeStamp(ChangeId id, @Nullable String key, Place place, @Nullable Integer parts) {
        this(id, key, place, parts, null);
    }
}
