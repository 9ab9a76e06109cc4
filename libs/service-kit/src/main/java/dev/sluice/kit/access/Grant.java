package dev.sluice.kit.access;

import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The caller's key, and the scope that it may use. Aliases and tags are resolved, so the names are the real ones.
 *
 * @param domain the target's domain, unless it is above the domains
 * @param mailbox the target's address, if it is a mailbox
 */
@RegisterForReflection
public record Grant(
        Key key,
        Place place,
        @Nullable DomainName domain,
        @Nullable Address mailbox,
        @Nullable UserType userType,
        @Nullable MailboxType mailboxType) {
    /** The placeholder id of a mailbox that is not in the directory. Nothing is ever stored under it. */
    public static final long UNLISTED = 0;

    /**
     * The calling key.
     *
     * @param accountId the account that its scope is in; none for a provider key
     * @param name who or what holds it, for the history
     * @param expiresAt present for a session
     */
    @RegisterForReflection
    public record Key(
            String id,
            Scope scope,
            Role role,
            @Nullable Long accountId,
            @Nullable String name,
            @Nullable Instant expiresAt) {
        /** Whom the key's load counts against: its account, or the provider. */
        public Scope tenant() {
            return accountId == null ? Scope.PROVIDER : Scope.account(accountId);
        }

        /** A session must not make a credential, which would outlast it. */
        public void refuseSession(String deed) {
            if (expiresAt != null) {
                throw Refusal.forbidden("A session cannot %s. Use an API key.".formatted(deed));
            }
        }

        /** Throws unless this key may act at {@code place}, which may be where a past change was made, in the role {@code needed}. */
        public void require(Role needed, Place place) {
            // A domain keeps its id when it moves to another account.
            if (!place.within(scope) || !place.within(tenant())) {
                throw new Refusal(
                        Refusal.Reason.OUT_OF_SCOPE,
                        "This is outside the key's scope. Use a key of the same or a wider scope.");
            }
            if (!role.includes(needed)) {
                throw Refusal.forbidden("This needs a key with the role %s, and this key has the role %s."
                        .formatted(needed.spelling(), role.spelling()));
            }
        }
    }

    public Scope scope() {
        return place.scope();
    }

    public boolean isUnlisted() {
        return place.mailboxId() != null && place.mailboxId() == UNLISTED;
    }

    /** This grant, or 404 for a mailbox that the directory lacks. */
    public Grant listed() {
        if (isUnlisted()) {
            throw Refusal.notFound(
                    "There is no mailbox %s. Check the spelling, or add it to the directory.".formatted(mailbox));
        }
        return this;
    }

    /** The name in the API of the target, or of a scope above it. */
    public String nameOf(Scope scope) {
        return switch (scope.level()) {
            case MAILBOX -> "mailbox:" + mailbox;
            case DOMAIN -> "domain:" + domain;
            default -> scope.toString();
        };
    }

    /** The target's name in the API, such as {@code domain:example.com}. */
    public ScopeName name() {
        if (mailbox != null) {
            return new ScopeName.OfMailbox(mailbox);
        }
        return domain != null && place.groupId() == null ? new ScopeName.OfDomain(domain) : new ScopeName.ById(scope());
    }
}
