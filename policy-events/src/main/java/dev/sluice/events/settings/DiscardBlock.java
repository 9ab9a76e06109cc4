package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** The discard rules that a scope holds as its own. They stand beside its other block, and so have another key. */
public record DiscardBlock(Scope scope, DiscardRules rules) implements SettingsBlock {
    public DiscardBlock {
        requireNonNull(scope, "scope");
        requireNonNull(rules, "rules");
    }

    @Override
    public String key() {
        return "discard:" + scope;
    }
}
