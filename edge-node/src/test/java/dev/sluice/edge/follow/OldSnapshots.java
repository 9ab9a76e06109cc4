package dev.sluice.edge.follow;

import dev.sluice.events.effective.EffectiveRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Makes a snapshot look as it would after the node was away for long. */
public final class OldSnapshots {
    private OldSnapshots() {}

    public static void backdate(Path file, Duration age, EffectiveRecord extra) throws IOException {
        Replica replica = SnapshotFile.read(file, size -> true);
        replica.view.put(extra);
        replica.syncedAt = replica.syncedAt.minus(age);
        SnapshotFile.write(file, replica.snapshot());
    }
}
