package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;

/** One sender. */
public record AddressPattern(Address address) implements Pattern {
    public AddressPattern {
        if (Masks.hasWildcard(address.local().value())) {
            throw new InvalidValue(address + " has a wildcard, so it is not one address");
        }
    }

    @Override
    public String canonical() {
        return address.toString();
    }

    @Override
    public String toString() {
        return canonical();
    }
}
