package dev.sluice.edge.follow;

import dev.sluice.engine.saved.SavedView;
import java.time.Instant;

/** A whole view at one position. */
record Snapshot(String topicId, long generation, long position, Instant syncedAt, Skipped skipped, SavedView view) {}
