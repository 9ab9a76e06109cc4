package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the nodes topic, keyed by {@code node}: what an edge node answers from.
 *
 * @param generation that of the view it answers from; absent while it is not ready
 * @param position the first offset of the effective topic that its answers do not hold yet; 0 while they come from a topic that no longer exists, or lack a record of a newer schema
 * @param checks what the node found when it last tried its scanners, next hop and disk
 */
public record NodeProgress(
        int schema,
        String node,
        Instant time,
        @Nullable Long generation,
        long position,
        @Nullable List<HealthCheck> checks) {
    public static final int SCHEMA = 1;

    /** A report with no checks. */
    public NodeProgress(int schema, String node, Instant time, @Nullable Long generation, long position) {
        this(schema, node, time, generation, position, null);
    }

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
