package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.DomainName;

/** A mask over the whole address, in SpamAssassin's spelling: {@code *} is any run of characters, {@code ?} is one. */
public record WildcardPattern(String mask) implements Pattern {
    public WildcardPattern {
        if (!Masks.hasWildcard(mask)
                || Masks.isWholeDomain(mask)
                || !Masks.normalize(mask).equals(mask)) {
            throw new InvalidValue(AddressText.shown(mask) + " is not a wildcard pattern in canonical form");
        }
    }

    public static WildcardPattern subdomainsOf(DomainName domain) {
        return new WildcardPattern("*@*." + domain);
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
