package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** A domain's spam settings. */
public record DomainBlock(Scope scope, FilterLevel filterLevel, Handling handling, Quarantine quarantine)
        implements SettingsBlock {
    public DomainBlock {
        requireNonNull(scope, "scope");
        requireNonNull(filterLevel, "filterLevel");
        requireNonNull(handling, "handling");
        requireNonNull(quarantine, "quarantine");
    }

    public static DomainBlock defaults(Scope scope) {
        return new DomainBlock(scope, FilterLevel.ON, Handling.DEFAULT, Quarantine.DEFAULT);
    }
}
