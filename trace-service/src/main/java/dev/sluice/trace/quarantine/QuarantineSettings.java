package dev.sluice.trace.quarantine;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;

/** The quarantine's settings. docs/quarantine.md describes each. */
@ConfigMapping(prefix = "sluice.quarantine")
public interface QuarantineSettings {
    Optional<String> token();

    @WithDefault("1G")
    MemorySize quota();

    /** After this long without a word from a node, others take its releases. */
    @WithDefault("5m")
    Duration nodeTimeout();

    @WithDefault("07:00")
    LocalTime digestTime();

    @WithDefault("UTC")
    ZoneId timeZone();

    Optional<String> digestFrom();
}
