package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.DiscardRules;

/** Discard rules, and where they were set. */
public record Discard(DiscardRules rules, Scope from) {
    public Discard {
        requireNonNull(rules, "rules");
        requireNonNull(from, "from");
    }
}
