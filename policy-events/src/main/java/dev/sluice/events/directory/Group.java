package dev.sluice.events.directory;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** Mailboxes of one domain that share policy. */
public record Group(long id, long domainId, String name) implements DirectoryItem {
    public Group {
        requireNonNull(name, "name");
    }

    @Override
    public Scope scope() {
        return Scope.group(id);
    }

    @Override
    public Scope lane() {
        return Scope.domain(domainId);
    }
}
