package dev.sluice.tolerance.imports;

/** How many rows added something, changed something, or were already so. */
final class Tally {
    int added;
    int updated;
    int unchanged;
}
