package dev.sluice.edge.settings;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.WithDefault;

/** The message log's settings. docs/messages.md describes each. */
public interface LogSettings {
    @WithDefault("true")
    boolean enabled();

    @WithDefault("true")
    boolean subjects();

    @WithDefault("256M")
    MemorySize buffer();
}
