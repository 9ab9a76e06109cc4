package dev.sluice.events.effective;

import dev.sluice.events.address.Address;
import org.jspecify.annotations.Nullable;

/**
 * What is particular to an Exchange mailbox.
 *
 * @param toDomainQuarantine its own choice; when absent, the domain's quarantine mode decides
 * @param owner gets the digest of the mailbox's own quarantine
 */
public record Exchange(
        boolean mailingList,
        @Nullable Boolean toDomainQuarantine,
        @Nullable Address owner) {}
