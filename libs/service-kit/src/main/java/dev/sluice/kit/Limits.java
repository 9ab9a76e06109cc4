package dev.sluice.kit;

import dev.sluice.events.pattern.PatternLimits;
import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.OptionalLong;

/** The limits on one request, and on what it may store. */
@ConfigMapping(prefix = "sluice.limits")
public interface Limits {
    @WithDefault("1M")
    MemorySize body();

    @WithDefault("32M")
    MemorySize importBody();

    /** How long a body may take to arrive, and an import may pause. */
    @WithDefault("30s")
    Duration bodyTime();

    /** The memory for the large bodies of all callers whose key is not yet checked, and as much again for each account. */
    @WithDefault("8M")
    MemorySize heldBodies();

    /** How many requests may wait for their bodies. */
    @WithDefault("1000")
    int waitingRequests();

    /** How long to wait for the database, for a lock or in a queue. */
    @WithDefault("10s")
    Duration waitTime();

    @WithDefault("100000")
    int entriesPerScope();

    @WithDefault("500000")
    int entriesPerAccount();

    @WithDefault("24M")
    MemorySize patternsPerAccount();

    @WithDefault("200000")
    int mailboxesPerAccount();

    @WithDefault("10000")
    int keysPerAccount();

    /** Sessions for one scope, and as many unused sign-in links. Past it the oldest ends. */
    @WithDefault("100")
    int sessionsPerScope();

    /** Sign-ins by password, right or wrong, on one replica. */
    @WithDefault("300")
    int passwordsPerMinute();

    /** How many requests of one account may wait for a change to be live. */
    @WithDefault("100")
    int waitsPerAccount();

    /** The longest that anyone may have mail kept in the quarantine. */
    @WithDefault("90")
    int quarantineDays();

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

    /** Three times a key's rate, unless set. */
    OptionalLong accountRequestsPerSecond();

    default PatternLimits patterns() {
        return new PatternLimits(patternLength(), wildcards());
    }
}
