package dev.sluice.events.directory;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** A customer. Its id is its Rackspace customer number. */
public record Account(long id, String name) implements DirectoryItem {
    public Account {
        requireNonNull(name, "name");
    }

    @Override
    public Scope scope() {
        return Scope.account(id);
    }

    @Override
    public Scope lane() {
        return scope();
    }
}
