package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;

/** A pattern past one of its {@link PatternLimits}. The message names the limit. */
public final class PatternLimitExceeded extends InvalidValue {
    PatternLimitExceeded(int found, int limit, String what) {
        super("the pattern has %d %s, and the limit is %d".formatted(found, what, limit));
    }
}
