package dev.sluice.edge.settings;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The node's settings. docs/edge-node.md describes each. */
@ConfigMapping(prefix = "sluice.edge")
public interface EdgeSettings {
    Optional<String> token();

    @WithDefault("sluice-edge")
    Path data();

    Optional<String> nodeId();

    @WithDefault("1M")
    MemorySize maxBody();

    @WithDefault("1024")
    int connections();

    @WithDefault("30s")
    Duration requestTime();

    @WithDefault("70")
    int heapPercent();

    @WithDefault("5s")
    Duration snapshotInterval();

    /** An hour short of the time for which the topic keeps tombstones. */
    @WithDefault("167h")
    Duration maxResumeAge();

    @WithDefault("127.0.0.1")
    String policyHost();

    @WithDefault("10040")
    int policyPort();

    @WithDefault("16K")
    MemorySize policyMaxRequest();

    FilterSettings filter();

    ScannerSettings scanner();

    LogSettings log();

    QuarantineSettings quarantine();

    ClamdSettings clamd();

    LearnSettings learn();

    Optional<Integer> milterPort();
}
