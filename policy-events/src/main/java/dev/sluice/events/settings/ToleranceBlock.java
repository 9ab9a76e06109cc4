package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** The tolerance that a scope holds as its own. The provider has none until it is set: see {@link Tolerance#DEFAULT}. */
public record ToleranceBlock(Scope scope, Tolerance tolerance) implements SettingsBlock {
    public ToleranceBlock {
        requireNonNull(scope, "scope");
        requireNonNull(tolerance, "tolerance");
    }
}
