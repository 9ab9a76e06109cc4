package dev.sluice.kit;

import dev.sluice.events.pattern.PatternLimits;
import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** The limits on one request, and on what it may store. */
@ConfigMapping(prefix = "sluice.limits")
public interface Limits {
    @WithDefault("1M")
    MemorySize body();

    @WithDefault("32M")
    MemorySize importBody();

    @WithDefault("100000")
    int entriesPerScope();

    @WithDefault("320")
    int patternLength();

    @WithDefault("8")
    int wildcards();

    @WithDefault("200")
    int text();

    @WithDefault("32")
    int nesting();

    @WithDefault("1000")
    int requestsPerSecond();

    default PatternLimits patterns() {
        return new PatternLimits(patternLength(), wildcards());
    }
}
