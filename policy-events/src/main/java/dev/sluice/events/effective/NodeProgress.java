package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record of the nodes topic, keyed by {@code node}: what an edge node answers from.
 *
 * @param generation that of the view it answers from; absent while it is not ready
 * @param position the first offset of the effective topic that its answers do not hold yet; 0 while they come from a topic that no longer exists, or lack a record of a newer schema
 */
public record NodeProgress(
        int schema, String node, Instant time, @Nullable Long generation, long position) {
    public static final int SCHEMA = 1;

    public NodeProgress {
        Schema.require(schema, SCHEMA);
        requireNonNull(node, "node");
        requireNonNull(time, "time");
    }

    /** Whether the node's answers hold the record at this offset of this generation's view. */
    public boolean hasPassed(long viewGeneration, long offset) {
        return generation != null && generation == viewGeneration && position > offset;
    }
}
