package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.Labels;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a regular expression from a mask. Stored as a mask, it would match nothing, or something else. */
final class Regexes {
    private static final Pattern DELIMITED = Pattern.compile("/(.+)/[a-zA-Z]{0,8}");

    // No address starts with a dot or a caret, and no domain ends in a dollar. "news.*@" and "*@shop.*" are masks.
    private static final Pattern SIGN =
            Pattern.compile("^\\^|\\$$|(^|@)\\.[*+?]|\\.\\+(@|$)|\\\\[.@dws]|\\[[a-z0-9]-[a-z0-9]|][*+?]");

    // With a space before it, the bracket would start a comment.
    private static final Pattern GROUP = Pattern.compile("(?<!\\s)\\((\\.[*+]|[^()\\s|]*+\\|)");

    private static final Pattern ANY_RUN = Pattern.compile("\\(?\\.[*+]\\)?");
    private static final Pattern STILL_SPECIAL = Pattern.compile("[\\\\()\\[\\]{}|^$+?]");

    private Regexes() {}

    /** {@code bare} is {@code typed} without a display name or a comment. */
    static void refuse(String typed, String bare, Dialect dialect) {
        String text = Typed.strip(typed);
        if (isPlain(text) && isPlain(bare)) {
            return;
        }
        boolean grouped = !text.endsWith(">") && GROUP.matcher(text).find();
        if (grouped || DELIMITED.matcher(bare).matches() || SIGN.matcher(bare).find()) {
            throw new InvalidValue("%s is a regular expression, and a list takes wildcards: %s"
                    .formatted(AddressText.shown(text), advice(grouped ? text : bare, dialect)));
        }
    }

    /** Most entries are, and searching them for the signs would be much of an import's work. */
    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c != '@' && c != '.' && !Labels.isLabelCharacter(c)) {
                return false;
            }
        }
        return true;
    }

    private static String advice(String regex, Dialect dialect) {
        return asMask(regex)
                .map(mask -> "write " + AddressText.shown(mask.spellingIn(dialect)))
                .orElse(
                        dialect == Dialect.RACKSPACE
                                ? "% is any run of characters in a domain, as in @%.shop.example"
                                : "* is any run of characters and ? is one, as in *@*.shop.example");
    }

    private static Optional<Spelled> asMask(String regex) {
        Matcher delimited = DELIMITED.matcher(regex);
        String body = delimited.matches() ? delimited.group(1) : regex;
        String start = delimited.matches() && !body.startsWith("^") ? "*" : "";
        String end = delimited.matches() && !body.endsWith("$") ? "*" : "";
        String inner = ANY_RUN.matcher(body.replaceAll("^\\^|\\$$", "")).replaceAll("*");
        String mask = start + inner.replace("\\.", ".").replace("\\@", "@") + end;
        try {
            return STILL_SPECIAL.matcher(mask).find()
                    ? Optional.empty()
                    : Optional.of(Dialect.SLUICE.parse(Masks.collapse(mask), PatternLimits.NONE));
        } catch (InvalidValue noMask) {
            return Optional.empty();
        }
    }
}
