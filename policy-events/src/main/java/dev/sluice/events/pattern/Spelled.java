package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import java.util.stream.Stream;

/** A pattern, with the cleaned-up spelling that its list shows. */
public record Spelled(Pattern pattern, String spelling) {

    /** A spelling that the dialect reads as this pattern: the first one if it can, and also if there is none. */
    public String spellingIn(Dialect dialect) {
        String canonical = pattern.canonical();
        String withPercent = canonical.startsWith("*@") ? canonical.substring(1).replace('*', '%') : canonical;
        return Stream.of(spelling, canonical, withPercent)
                .filter(candidate -> readsAsThis(dialect, candidate))
                .findFirst()
                .orElse(spelling);
    }

    private boolean readsAsThis(Dialect dialect, String candidate) {
        try {
            return dialect.parse(candidate, PatternLimits.NONE).pattern().equals(pattern);
        } catch (InvalidValue notInThisDialect) {
            return false;
        }
    }
}
