package dev.sluice.tolerance.directory.imports;

import java.util.List;

/** How many rows added something, changed something or changed nothing, and how many names a sync removed. */
final class ImportCounts {
    int added;
    int updated;
    int unchanged;
    int removed;
    List<String> removedNames = List.of();
}
