package dev.sluice.store.change;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One fact, before and after. The lane is the fact's domain, or its scope when that is above the domains. */
@RegisterForReflection
public record Edit(
        Scope lane, @Nullable Fact before, @Nullable Fact after) {
    public Fact subject() {
        return after != null ? after : requireNonNull(before);
    }

    public Edit reversed() {
        return new Edit(lane, after, before);
    }

    public boolean changesAnything() {
        return !Objects.equals(before, after);
    }
}
