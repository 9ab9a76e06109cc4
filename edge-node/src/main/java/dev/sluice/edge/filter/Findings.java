package dev.sluice.edge.filter;

import dev.sluice.edge.scanner.Scan;
import dev.sluice.edge.scanner.VirusCheck;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What has been found in one message so far. The milter leaves it for the filter, so that a message is scanned once. */
final class Findings {
    /** By the preferences that each scan was made with. */
    final Map<Object, Scan> scans = new ConcurrentHashMap<>();

    volatile @Nullable VirusCheck virus;
}
