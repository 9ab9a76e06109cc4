package dev.sluice.edge.settings;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.WithDefault;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;

/** The scanner that the content filter asks. docs/filter.md describes each setting. */
public interface ScannerSettings {
    Optional<String> url();

    Optional<BigDecimal> scale();

    @WithDefault("50M")
    MemorySize maxSize();

    @WithDefault("120s")
    Duration timeout();

    @WithDefault("5")
    int maxParallel();

    @WithDefault("false")
    boolean perMailbox();
}
