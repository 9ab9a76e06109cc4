package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.QuarantineRules;

/** Quarantine rules, and where they were set. */
public record Hold(QuarantineRules rules, Scope from) {
    public Hold {
        requireNonNull(rules, "rules");
        requireNonNull(from, "from");
    }
}
