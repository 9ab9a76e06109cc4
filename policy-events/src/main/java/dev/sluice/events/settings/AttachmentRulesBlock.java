package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.scope.Scope;

/** The attachment rules that a scope holds as its own. They stand beside its other settings, and so have another key. */
public record AttachmentRulesBlock(Scope scope, AttachmentRules rules) implements SettingsBlock {
    public AttachmentRulesBlock {
        requireNonNull(scope, "scope");
        requireNonNull(rules, "rules");
    }

    @Override
    public String key() {
        return "attachments:" + scope;
    }
}
