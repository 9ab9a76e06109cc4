package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;

/** A mask over the whole address, in SpamAssassin's spelling: {@code *} is any run of characters, {@code ?} is one. */
public record WildcardPattern(String mask) implements Pattern {
    public WildcardPattern {
        if (!Masks.hasWildcard(mask)
                || Masks.isWholeDomain(mask)
                || !Masks.normalize(mask).equals(mask)) {
            throw new InvalidValue(AddressText.shown(mask) + " is not a wildcard pattern in canonical form");
        }
    }

    @Override
    public String canonical() {
        return mask;
    }

    @Override
    public String toString() {
        return mask;
    }
}
