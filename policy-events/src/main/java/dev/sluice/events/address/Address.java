package dev.sluice.events.address;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;

/** A mail address in the form in which it compares. */
public record Address(LocalPart local, DomainName domain) {

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static Address parse(String typed) {
        String bare = AddressText.bare(typed);
        int at = bare.lastIndexOf('@');
        if (at < 0) {
            throw new InvalidValue(AddressText.shown(typed) + " is not an email address: it has no @");
        }
        return new Address(new LocalPart(bare.substring(0, at)), DomainName.parse(bare.substring(at + 1)));
    }

    @JsonValue
    @Override
    public String toString() {
        return local.value() + "@" + domain.value();
    }
}
