package dev.sluice.outbox;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.List;

/** Settings of the outbox relay. */
@ConfigMapping(prefix = "sluice.relay")
interface RelayConfig {
    /** The topics that this service writes. */
    List<String> topics();

    /** How long a leader may be unresponsive before it loses the lock. */
    @WithDefault("10s")
    Duration timeout();
}
