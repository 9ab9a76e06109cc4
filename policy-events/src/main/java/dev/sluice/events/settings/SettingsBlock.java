package dev.sluice.events.settings;

import dev.sluice.events.input.Fact;

/** All that one service holds for one scope, apart from lists. It is replaced as a whole. */
public sealed interface SettingsBlock extends Fact
        permits ToleranceBlock, DomainBlock, StandardMailboxBlock, ExchangeMailboxBlock, PreferencesBlock {
    @Override
    default String key() {
        return "settings:" + scope();
    }
}
