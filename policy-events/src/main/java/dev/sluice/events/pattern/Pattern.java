package dev.sluice.events.pattern;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;

/** What a list entry matches. Two spellings of one pattern are equal. {@link Dialect} reads typed ones. */
public sealed interface Pattern permits AddressPattern, DomainPattern, WildcardPattern, IpPattern {

    /** {@code ann@shop.example}, {@code @shop.example}, {@code *@*.shop.example}, {@code 192.0.2.0/24}. */
    @JsonValue
    String canonical();

    default boolean isIp() {
        return this instanceof IpPattern;
    }

    /** Reads what {@link #canonical()} wrote, and no other spelling. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Pattern ofCanonical(String canonical) {
        int at = canonical.indexOf('@');
        Pattern pattern;
        if (Masks.hasWildcard(canonical)) {
            pattern = new WildcardPattern(canonical);
        } else if (at < 0) {
            pattern = IpPattern.parse(canonical);
        } else {
            DomainName domain = new DomainName(canonical.substring(at + 1));
            pattern = at == 0
                    ? new DomainPattern(domain)
                    : new AddressPattern(new Address(new LocalPart(canonical.substring(0, at)), domain));
        }
        if (!pattern.canonical().equals(canonical)) {
            throw new InvalidValue(AddressText.shown(canonical) + " is not in canonical form: write " + pattern);
        }
        return pattern;
    }
}
