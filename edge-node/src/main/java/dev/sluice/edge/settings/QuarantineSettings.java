package dev.sluice.edge.settings;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** The node's part of the quarantine. It holds mail only when it has a URL. docs/quarantine.md describes each setting. */
public interface QuarantineSettings {
    Optional<String> url();

    @WithDefault("1G")
    MemorySize buffer();

    /** The launcher sets a URL unless it is given {@code off}. */
    default boolean isSetUp() {
        return url().filter(url -> !url.equalsIgnoreCase("off")).isPresent();
    }
}
