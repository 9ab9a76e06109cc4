package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.directory.Mailbox;

/** What identifies a mailbox or a group before it has an id. */
record NameInDomain(long domainId, String name) {
    static NameInDomain of(Mailbox mailbox) {
        return new NameInDomain(mailbox.domainId(), mailbox.name().value());
    }
}
