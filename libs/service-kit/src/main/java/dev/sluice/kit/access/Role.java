package dev.sluice.kit.access;

import dev.sluice.events.Named;
import java.util.Locale;

/** What a key may do within its scope. Each role includes those before it. */
public enum Role implements Named {
    READ,
    WRITE,
    ADMIN;

    public boolean includes(Role other) {
        return compareTo(other) >= 0;
    }

    @Override
    public String spelling() {
        return name().toLowerCase(Locale.ROOT);
    }
}
