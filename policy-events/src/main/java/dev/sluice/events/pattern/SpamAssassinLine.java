package dev.sluice.events.pattern;

import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One line of SpamAssassin's settings, from a file or from a row of its database. */
public final class SpamAssassinLine {
    private static final Pattern COMMENT = Pattern.compile("(?<!\\\\)#");
    private static final Pattern SPACE = Pattern.compile("\\h+");
    private static final Pattern BETWEEN_MASKS = Pattern.compile("[\\h,]+");

    private final String directive;
    private final String value;

    public SpamAssassinLine(String line) {
        Matcher comment = COMMENT.matcher(line);
        String text = comment.find() ? line.substring(0, comment.start()) : line;
        String[] parts = SPACE.split(Typed.strip(text.replace("\\#", "#")), 2);
        directive = parts[0].toLowerCase(Locale.ROOT)
                .replace('-', '_')
                .replace("welcomelist", "whitelist")
                .replace("blocklist", "blacklist");
        value = parts.length > 1 ? parts[1] : "";
    }

    /** In lower case, with the older names {@code whitelist} and {@code blacklist}. Empty for a comment. */
    public String directive() {
        return directive;
    }

    public String value() {
        return value;
    }

    /** Whether it adds senders to a list that Sluice has too. */
    public boolean adds() {
        return isList(directive) || directive.equals("def_whitelist_auth");
    }

    /** Whether it takes back what an earlier line added to the same {@link #list()}. */
    public boolean removes() {
        return directive.startsWith("un") && isList(directive.substring(2));
    }

    /** {@code whitelist_from}, {@code whitelist_auth} or {@code blacklist_from}, for a line that adds or removes. */
    public String list() {
        return directive.replaceFirst("^(un|def_)", "");
    }

    public boolean blocks() {
        return list().equals("blacklist_from");
    }

    /** Whether its senders count only when SPF or DKIM vouches for them. */
    public boolean isVerified() {
        return list().equals("whitelist_auth");
    }

    public Stream<String> masks() {
        return BETWEEN_MASKS.splitAsStream(value).filter(mask -> !mask.isEmpty());
    }

    /**
     * Whether SpamAssassin matches any sender with a mask, which Sluice has read as {@code spelled}. Sluice forgives a
     * missing {@code *@}, and brackets or a dot around an address, and SpamAssassin does not.
     */
    public static boolean canMatch(String mask, Spelled spelled) {
        boolean hasName = mask.contains("@") ? !mask.startsWith("@") : mask.contains("*");
        return hasName && !mask.contains("@.") && AddressText.fold(mask).equals(spelled.spelling());
    }

    private static boolean isList(String name) {
        return name.equals("whitelist_from") || name.equals("whitelist_auth") || name.equals("blacklist_from");
    }
}
