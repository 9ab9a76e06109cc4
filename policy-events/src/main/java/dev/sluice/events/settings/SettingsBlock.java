package dev.sluice.events.settings;

import dev.sluice.events.input.Fact;

/** Settings that one service holds for one scope, and that are replaced as a whole. */
public sealed interface SettingsBlock extends Fact
        permits ToleranceBlock,
                DomainBlock,
                StandardMailboxBlock,
                ExchangeMailboxBlock,
                PreferencesBlock,
                DiscardBlock,
                QuarantineRulesBlock,
                AttachmentRulesBlock {
    @Override
    default String key() {
        return "settings:" + scope();
    }
}
