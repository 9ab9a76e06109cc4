package dev.sluice.events.scope;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scope together with all that is above it. With no id at all, it is the provider. */
public record Place(
        @Nullable Long accountId,
        @Nullable Long domainId,
        @Nullable Long groupId,
        @Nullable Long mailboxId) {
    public static final Place PROVIDER = new Place(null, null, null, null);

    public static Place account(long accountId) {
        return new Place(accountId, null, null, null);
    }

    public static Place domain(long accountId, long domainId) {
        return new Place(accountId, domainId, null, null);
    }

    /** This place's scope and those above it, narrowest first. */
    public List<Scope> chain() {
        List<Scope> chain = new ArrayList<>();
        if (mailboxId != null) {
            chain.add(Scope.mailbox(mailboxId));
        }
        if (groupId != null) {
            chain.add(Scope.group(groupId));
        }
        if (domainId != null) {
            chain.add(Scope.domain(domainId));
        }
        if (accountId != null) {
            chain.add(Scope.account(accountId));
        }
        chain.add(Scope.PROVIDER);
        return chain;
    }

    public Scope scope() {
        return chain().get(0);
    }

    public boolean within(Scope outer) {
        return chain().contains(outer);
    }

    /** The scope whose changes stay in order: the domain, or this scope when it is above the domains. */
    public Scope lane() {
        return domainId != null ? Scope.domain(domainId) : scope();
    }
}
