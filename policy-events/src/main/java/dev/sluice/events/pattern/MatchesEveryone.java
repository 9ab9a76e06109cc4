package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;

/** A pattern that would allow or block all mail. */
public final class MatchesEveryone extends InvalidValue {
    MatchesEveryone(String pattern) {
        super(AddressText.shown(pattern) + " matches everyone; set the filter level to off or exclusive instead");
    }
}
