package dev.sluice.edge.settings;

import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** The virus scanner that the content filter asks. docs/protection.md describes each setting. */
public interface ClamdSettings {
    Optional<String> url();

    @WithDefault("120s")
    Duration timeout();

    @WithDefault("false")
    boolean passWhenDown();
}
