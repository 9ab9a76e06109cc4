package dev.sluice.tolerance.directory.imports;

/** How many rows added something, changed something, or changed nothing. */
final class ImportCounts {
    int added;
    int updated;
    int unchanged;
}
