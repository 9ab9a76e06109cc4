package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** The quarantine rules that a scope holds as its own. They stand beside its other settings, and so have another key. */
public record QuarantineRulesBlock(Scope scope, QuarantineRules rules) implements SettingsBlock {
    public QuarantineRulesBlock {
        requireNonNull(scope, "scope");
        requireNonNull(rules, "rules");
    }

    @Override
    public String key() {
        return "quarantine:" + scope;
    }
}
