package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.Address;

/** A name for another mailbox; the one named {@code *} is the catch-all. It counts only while both ids still hold. */
public record MailboxAliasRecord(int schema, Address address, long domainId, Address target, long targetId)
        implements EffectiveRecord {
    public MailboxAliasRecord {
        Schema.require(schema, SCHEMA);
        requireNonNull(address, "address");
        requireNonNull(target, "target");
    }

    @Override
    public String key() {
        return Keys.mailbox(address);
    }
}
