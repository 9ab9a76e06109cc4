package dev.sluice.engine.list;

import dev.sluice.events.Source;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.scope.Scope;
import java.util.Comparator;

/**
 * An entry that matched, with all that ranks it against the others.
 *
 * @param detail a range's prefix length, or a wildcard's count of literal characters
 */
public record Match(Scope scope, boolean enforced, Shape shape, int detail, Kind kind, Source source, String pattern) {

    /** Source and pattern come last only so that every node names the same entry. */
    public static final Comparator<Match> STRONGEST_FIRST = Comparator.comparingInt(Match::scopeRank)
            .thenComparing(Match::shape)
            .thenComparingInt(match -> -match.detail)
            .thenComparing(match -> match.kind != Kind.BLOCK)
            .thenComparing(Match::source)
            .thenComparing(Match::pattern);

    public static Match of(EntryRecord entry) {
        String pattern = entry.pattern().canonical();
        Shape shape = Shape.of(entry.pattern());
        int detail = entry.pattern() instanceof IpPattern ip ? ip.bits() : literals(shape, pattern);
        return new Match(entry.scope(), entry.enforced(), shape, detail, entry.kind(), entry.source(), pattern);
    }

    /** The detail of a pattern that is no IP. */
    static int literals(Shape shape, String pattern) {
        int count = 0;
        for (int i = 0; shape == Shape.WILDCARD && i < pattern.length(); i++) {
            char c = pattern.charAt(i);
            count += c == '*' || c == '?' || Character.isLowSurrogate(c) ? 0 : 1;
        }
        return count;
    }

    /** Enforced entries from the widest scope inwards, then the others from the narrowest outwards. */
    private int scopeRank() {
        int width = switch (scope.level()) {
            case MAILBOX -> 1;
            case GROUP -> 2;
            case DOMAIN -> 3;
            case ACCOUNT -> 4;
            case PROVIDER -> 5;
        };
        return enforced ? -width : width;
    }
}
