package dev.sluice.mail.saved;

import dev.sluice.mail.message.Header;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The score that a scanner left in a saved message. The filter never uses it: a sender can write one too. */
final class SavedScore {
    private static final String NUMBER = "([+-]?[0-9]{1,9}(?:\\.[0-9]{1,9})?)";
    private static final Pattern NAMED = Pattern.compile("\\b(?:score|hits)=" + NUMBER);
    private static final Pattern BARE = Pattern.compile("^" + NUMBER);
    private static final Pattern BRACKETED = Pattern.compile("\\[" + NUMBER + " */");

    private SavedScore() {}

    static Optional<BigDecimal> of(Header header, BigDecimal rspamdScale) {
        return find(header, "x-sluice-result", NAMED)
                .or(() -> find(header, "x-spamd-result", BRACKETED)
                        .or(() -> find(header, "x-rspamd-score", BARE))
                        .map(rspamdScale::multiply))
                .or(() -> find(header, "x-spam-status", NAMED))
                .or(() -> find(header, "x-spam-score", BARE));
    }

    private static Optional<BigDecimal> find(Header header, String name, Pattern form) {
        return header.values(name).stream()
                .map(form::matcher)
                .filter(Matcher::find)
                .findFirst()
                .map(found -> new BigDecimal(found.group(1)));
    }
}
