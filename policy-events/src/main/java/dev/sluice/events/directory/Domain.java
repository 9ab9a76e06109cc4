package dev.sluice.events.directory;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.Scope;
import org.jspecify.annotations.Nullable;

/** A mail domain, or an alias of the domain with the id {@code aliasOf}. */
public record Domain(
        long id, long accountId, DomainName name, @Nullable Long aliasOf) implements DirectoryItem {
    public Domain {
        requireNonNull(name, "name");
    }

    @Override
    public Scope scope() {
        return Scope.domain(id);
    }

    @Override
    public Scope lane() {
        return scope();
    }
}
