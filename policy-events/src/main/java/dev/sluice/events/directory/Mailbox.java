package dev.sluice.events.directory;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.scope.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A mailbox, or an alias of the mailbox with the id {@code aliasOf}, which may be in another domain of the account.
 *
 * @param forwards true for a mailbox whose mail also goes to another address, and else absent
 * @param renamedTo only in the event that deletes it: the mailbox that gets its settings and lists
 */
public record Mailbox(
        long id,
        long domainId,
        @Nullable Long groupId,
        LocalPart name,
        UserType userType,
        MailboxType mailboxType,
        @Nullable Long aliasOf,
        @Nullable Boolean forwards,
        @Nullable Mailbox renamedTo)
        implements DirectoryItem {
    public Mailbox {
        requireNonNull(name, "name");
        requireNonNull(userType, "userType");
        requireNonNull(mailboxType, "mailboxType");
        if ((userType == UserType.ALIAS) != (aliasOf != null)) {
            throw new InvalidValue("an alias needs a target, and only an alias has one");
        }
        forwards = (userType == UserType.USER && Boolean.TRUE.equals(forwards)) ? true : null;
    }

    /** One that does not forward. */
    public Mailbox(
            long id,
            long domainId,
            @Nullable Long groupId,
            LocalPart name,
            UserType userType,
            MailboxType mailboxType,
            @Nullable Long aliasOf) {
        this(id, domainId, groupId, name, userType, mailboxType, aliasOf, null, null);
    }

    public Mailbox withForwards(@Nullable Boolean now) {
        return new Mailbox(id, domainId, groupId, name, userType, mailboxType, aliasOf, now, renamedTo);
    }

    public Mailbox withRenamedTo(Mailbox successor) {
        return new Mailbox(id, domainId, groupId, name, userType, mailboxType, aliasOf, forwards, successor);
    }

    @Override
    public Scope scope() {
        return Scope.mailbox(id);
    }

    @Override
    public Scope lane() {
        return Scope.domain(domainId);
    }
}
