package dev.sluice.events.pattern;

import dev.sluice.events.address.DomainName;

/** Every sender at exactly this domain, and none at its subdomains. */
public record DomainPattern(DomainName domain) implements Pattern {
    @Override
    public String canonical() {
        return "@" + domain;
    }

    @Override
    public String toString() {
        return canonical();
    }
}
