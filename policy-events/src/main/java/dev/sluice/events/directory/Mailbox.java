package dev.sluice.events.directory;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.scope.Scope;
import org.jspecify.annotations.Nullable;

/** A mailbox, or an alias of the mailbox with the id {@code aliasOf}, which may be in another domain of the account. */
public record Mailbox(
        long id,
        long domainId,
        @Nullable Long groupId,
        LocalPart name,
        UserType userType,
        MailboxType mailboxType,
        @Nullable Long aliasOf)
        implements DirectoryItem {
    public Mailbox {
        requireNonNull(name, "name");
        requireNonNull(userType, "userType");
        requireNonNull(mailboxType, "mailboxType");
        if ((userType == UserType.ALIAS) != (aliasOf != null)) {
            throw new InvalidValue("an alias needs a target, and only an alias has one");
        }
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
