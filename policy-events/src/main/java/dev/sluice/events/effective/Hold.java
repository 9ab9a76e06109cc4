package dev.sluice.events.effective;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.scope.Scope;

import static java.util.Objects.requireNonNull;
/** Quarantine rules, and where they were set. */
public record Hold(QuarantineRules rules, Scope from) { public Hold { requireNonNull(rules, "rules"); requireNonNull(from, "from"); } }
