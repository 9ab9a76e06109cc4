package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** A mailbox's own spam settings, written through the {@code rs} route. They make it a standard mailbox. */
public record StandardMailboxBlock(Scope scope, FilterLevel filterLevel, Handling handling) implements SettingsBlock {
    public StandardMailboxBlock {
        requireNonNull(scope, "scope");
        requireNonNull(filterLevel, "filterLevel");
        requireNonNull(handling, "handling");
    }
}
