package dev.sluice.events.settings;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The attachments that are forbidden: extensions such as {@code exe}, and media types. */
public record AttachmentRules(List<String> block) {
    /** Stands among a message's attachments for one that could not be read to its end. Any rule forbids it. */
    public static final String UNREADABLE = "message/unreadable";

    private static final int MOST = 200;
    private static final Pattern EXTENSION = Pattern.compile("[\\p{L}0-9_~-]{1,20}(\\.[\\p{L}0-9_~-]{1,20})?");
    private static final Pattern MEDIA_TYPE = Pattern.compile(
            "(application|audio|font|image|message|model|multipart|text|video)/[a-z0-9!#$&^_.+-]{1,100}");

    public AttachmentRules {
        block = block.stream().map(AttachmentRules::parse).distinct().toList();
        if (block.size() > MOST) {
            throw new InvalidValue("block has more than the limit of %d extensions and media types".formatted(MOST));
        }
    }

    /** The rule that forbids one of these names and media types. */
    public Optional<String> forbidding(List<String> attachments) {
        for (String attachment : block.isEmpty() ? List.<String>of() : attachments) {
            String shown = asShown(attachment);
            if (shown.equals(UNREADABLE)) {
                return Optional.of(UNREADABLE);
            }
            boolean isType = MEDIA_TYPE.matcher(shown).matches();
            for (String rule : block) {
                if (isType ? shown.equals(rule) : shown.endsWith("." + rule)) {
                    return Optional.of(rule);
                }
            }
        }
        return Optional.empty();
    }

    /** A name in lower case, without invisible characters, and without the dots and spaces that Windows drops from its end. */
    public static String asShown(String name) {
        StringBuilder shown = new StringBuilder();
        name.codePoints()
                .filter(c -> !Typed.isUnprintable(c) && Character.getType(c) != Character.FORMAT)
                .forEach(shown::appendCodePoint);
        int end = shown.length();
        while (end > 0 && (shown.charAt(end - 1) == '.' || Character.isSpaceChar(shown.charAt(end - 1)))) {
            end--;
        }
        return shown.substring(0, end).toLowerCase(Locale.ROOT);
    }

    private static String parse(String typed) {
        String rule = Typed.strip(typed).toLowerCase(Locale.ROOT).replaceFirst("^\\*?\\.", "");
        if (!EXTENSION.matcher(rule).matches() && !MEDIA_TYPE.matcher(rule).matches()) {
            throw new InvalidValue(
                    "block takes extensions such as exe, and media types such as application/x-msdownload, not "
                            + AddressText.shown(typed));
        }
        return rule;
    }
}
