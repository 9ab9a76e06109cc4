package dev.sluice.kit.listing;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.DomainName;
import dev.sluice.kit.access.AccessRequest;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.jspecify.annotations.Nullable;

/**
 * Asks {@code tolerance-service} for a page of the directory, within the scope that {@code access} asks about.
 *
 * @param domain for mailboxes and aliases, the domain that they must be in
 * @param text what a name must be, start with or contain, as {@code match} says
 */
@RegisterForReflection
public record ListingRequest(
        AccessRequest access,
        Subject subject,
        @Nullable DomainName domain,
        Match match,
        String text,
        long offset,
        int size) {
    /** What is listed. Domains and mailboxes are the real ones, and the catch-all is no alias. */
    public enum Subject {
        ACCOUNTS,
        DOMAINS,
        STANDARD_MAILBOXES,
        EXCHANGE_MAILBOXES,
        ALIASES
    }

    /** How a name is compared with the text, in any case. */
    public enum Match {
        WHOLE,
        START,
        PART
    }

    public ListingRequest {
        requireNonNull(access, "access");
        requireNonNull(subject, "subject");
        requireNonNull(match, "match");
        requireNonNull(text, "text");
    }
}
