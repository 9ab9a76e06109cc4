package dev.sluice.events.directory;

import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;

/** An account, domain, group or mailbox. Names do not change and ids are never reused. */
public sealed interface DirectoryItem extends Fact permits Account, Domain, Group, Mailbox {
    long id();

    @Override
    default String key() {
        return scope().toString();
    }

    /** The scope whose partition holds this item's events. */
    Scope lane();
}
