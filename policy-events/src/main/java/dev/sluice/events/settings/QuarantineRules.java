package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;

/**
 * Which mail Sluice holds in its own quarantine, in place of its handling, and for how long.
 *
 * @param days how long held mail is kept
 * @param keepDiscardedDays how long discarded mail can still be released; 0 keeps none
 */
public record QuarantineRules(
        boolean spam, boolean possibleSpam, int days, int keepDiscardedDays, DigestPeriod digest) {
    public static final QuarantineRules DEFAULT = new QuarantineRules(false, false, 30, 7, DigestPeriod.DAILY);

    public QuarantineRules {
        requireNonNull(digest, "digest");
        if (days < 1 || keepDiscardedDays < 0) {
            throw new InvalidValue("days must be 1 or more, and keepDiscardedDays 0 or more");
        }
    }
}
