package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.DomainName;

/** A name for another domain. It counts only while the domain named {@code target} has the id {@code targetId}. */
public record DomainAliasRecord(int schema, DomainName name, DomainName target, long targetId)
        implements EffectiveRecord {
    public DomainAliasRecord {
        Schema.require(schema, SCHEMA);
        requireNonNull(name, "name");
        requireNonNull(target, "target");
    }

    @Override
    public String key() {
        return Keys.domain(name);
    }
}
