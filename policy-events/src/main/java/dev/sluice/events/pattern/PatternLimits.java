package dev.sluice.events.pattern;

/** The most characters and wildcards that one pattern may have, counted in its cleaned-up spelling. */
public record PatternLimits(int length, int wildcards) {
    public static final PatternLimits DEFAULT = new PatternLimits(320, 8);

    /** For a pattern that is already stored, perhaps under wider limits or looser rules than today's. */
    public static final PatternLimits NONE = new PatternLimits(Integer.MAX_VALUE, Integer.MAX_VALUE);

    void checkLength(String spelling) {
        int found = spelling.codePointCount(0, spelling.length());
        if (found > length) {
            throw new PatternLimitExceeded(found, length, "characters");
        }
    }

    void checkWildcards(int found) {
        if (found > wildcards) {
            throw new PatternLimitExceeded(found, wildcards, "wildcards");
        }
    }
}
