package dev.sluice.events.address;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import org.jspecify.annotations.Nullable;

/** A mail domain of two labels or more, held as lower-case A-labels. */
public record DomainName(@JsonValue String value) {
    private static final int MAX_LENGTH = 253;
    private static final int MAX_LABEL_LENGTH = 63;

    public DomainName {
        String fault = fault(value);
        if (fault != null) {
            throw new InvalidValue("%s is not a domain name: %s".formatted(AddressText.shown(value), fault));
        }
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static DomainName parse(String typed) {
        String name = Labels.toAscii(Typed.strip(typed))
                .orElseThrow(
                        () -> new InvalidValue(AddressText.shown(typed) + " is not a valid international domain name"));
        return new DomainName(name.endsWith(".") ? name.substring(0, name.length() - 1) : name);
    }

    @Override
    public String toString() {
        return value;
    }

    private static @Nullable String fault(String name) {
        if (name.length() > MAX_LENGTH) {
            return "it is longer than " + MAX_LENGTH + " characters";
        }
        int start = 0;
        boolean numeric = true;
        for (int i = 0; i <= name.length(); i++) {
            char c = i < name.length() ? name.charAt(i) : '.';
            if (c != '.') {
                if (!Labels.isLabelCharacter(c)) {
                    return "it holds " + AddressText.shown(String.valueOf(c));
                }
                numeric = (i == start || numeric) && c >= '0' && c <= '9';
            } else if (i == start || i - start > MAX_LABEL_LENGTH) {
                return "each part between dots needs 1 to " + MAX_LABEL_LENGTH + " characters";
            } else if (name.charAt(start) == '-' || name.charAt(i - 1) == '-') {
                return "a part starts or ends with a hyphen";
            } else {
                start = i + 1;
            }
        }
        if (name.indexOf('.') < 0) {
            return "it needs a dot, as in example.com";
        }
        return numeric ? "its last part is a number" : null;
    }
}
