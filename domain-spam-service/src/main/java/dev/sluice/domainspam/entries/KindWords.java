package dev.sluice.domainspam.entries;

import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** What other products call allow and block. */
final class KindWords {
    private static final String ENDING = "(e?d)?([ _-]?list(ed)?)?([ _-](from|senders?))?";
    private static final Pattern ALLOW =
            Pattern.compile("(allow|white|welcome|safe|accept|permit|permitted|pass|trust|approve|exempt)" + ENDING);
    private static final Pattern BLOCK =
            Pattern.compile("(block|black|deny|denied|reject|discard|drop|ban|banned|quarantine)" + ENDING);

    private KindWords() {}

    /** Words that mean a kind wherever they stand. */
    static Optional<Kind> plain(String typed) {
        String word = Typed.plainSpaces(Typed.strip(typed)).toLowerCase(Locale.ROOT);
        Optional<Kind> own = Typed.find(Kind.values(), word);
        if (own.isPresent()) {
            return own;
        }
        if (ALLOW.matcher(word).matches()) {
            return Optional.of(Kind.ALLOW);
        }
        return BLOCK.matcher(word).matches() ? Optional.of(Kind.BLOCK) : Optional.empty();
    }

    static boolean quarantines(String typed) {
        return Typed.strip(typed).toLowerCase(Locale.ROOT).startsWith("quarantine");
    }

    /** Those, and the short ones that mean a kind only in a column for it. */
    static Optional<Kind> inColumn(String typed) {
        return switch (Typed.strip(typed).toLowerCase(Locale.ROOT)) {
            case "ok", "w", "wl", "ham" -> Optional.of(Kind.ALLOW);
            case "b", "bl", "spam", "junk" -> Optional.of(Kind.BLOCK);
            default -> plain(typed);
        };
    }
}
