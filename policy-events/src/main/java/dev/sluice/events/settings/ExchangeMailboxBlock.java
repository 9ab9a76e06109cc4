package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.Address;
import dev.sluice.events.scope.Scope;
import org.jspecify.annotations.Nullable;

/** A mailbox's own spam settings, written through the {@code ex} route. They make it an Exchange mailbox. */
public record ExchangeMailboxBlock(
        Scope scope,
        FilterLevel filterLevel,
        boolean sendToDomainQuarantine,
        @Nullable Address quarantineOwner) implements SettingsBlock {
    public ExchangeMailboxBlock {
        requireNonNull(scope, "scope");
        requireNonNull(filterLevel, "filterLevel");
    }
}
