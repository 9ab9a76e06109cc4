package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.Address;
import org.jspecify.annotations.Nullable;

/**
 * A domain's handling for its Exchange mailboxes.
 *
 * @param owner gets the digest of the domain's quarantine
 * @param defaultOwner gets the digest of a mailbox's own quarantine, unless the mailbox names someone
 */
public record Quarantine(
        QuarantineMode mode,
        @Nullable Address owner,
        @Nullable Address defaultOwner) {
    public static final Quarantine DEFAULT = new Quarantine(QuarantineMode.OFF, null, null);

    public Quarantine {
        requireNonNull(mode, "mode");
    }
}
