package dev.sluice.edge.follow;

import dev.sluice.events.effective.EffectiveRecord;
import java.time.Instant;
import java.util.stream.Stream;

/** A whole view at one position. Its records can be read once. */
record Snapshot(
        String topicId,
        long generation,
        long position,
        Instant syncedAt,
        Skipped skipped,
        Stream<EffectiveRecord> records) {}
