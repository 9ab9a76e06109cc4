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
 */
public record ChangeStamp(
        ChangeId id,
        @Nullable String key,
        Place place,
        @Nullable Integer parts) {
    public ChangeStamp {
        requireNonNull(id, "id");
        requireNonNull(place, "place");
    }
}
