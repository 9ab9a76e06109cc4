package dev.sluice.edge.follow;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.View;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A view, with the topic that it was read from and how far it was read. Only the follower's thread touches it. */
final class Replica {
    final View view;
    final String topicId;
    final Skipped skipped;
    final RecentVersions versions = new RecentVersions();

    /** Absent while the topic, as far as it was read, holds no whole view. */
    @Nullable
    Long generation;

    /** The next offset to read. */
    long position;

    /** When the view was last known to hold all of the topic. Deletes since then must still be in the topic. */
    Instant syncedAt;

    Replica(View view, String topicId, Skipped skipped, Instant syncedAt) {
        this.view = view;
        this.topicId = topicId;
        this.skipped = skipped;
        this.syncedAt = syncedAt;
    }

    static Replica empty(String topicId) {
        return new Replica(new View(), topicId, Skipped.none(), Instant.now());
    }

    /** The replica as it is now, for another thread to write. */
    Snapshot snapshot() {
        return new Snapshot(topicId, requireNonNull(generation), position, syncedAt, skipped.copy(), view.save());
    }
}
