package dev.sluice.importers.migrate.old;

import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;

/**
 * The recipients that an old setting is for.
 *
 * @param name a domain, the end of a domain, a name before the {@code @}, or an address; empty for everyone
 */
public record Audience(Form form, String name) implements Comparable<Audience> {
    public static final Audience EVERYONE = new Audience(Form.EVERYONE, "");

    /** Widest first. */
    public enum Form {
        EVERYONE,
        DOMAIN_AND_SUBDOMAINS,
        DOMAIN,
        NAME_IN_ANY_DOMAIN,
        MAILBOX
    }

    static Audience domain(String typed) {
        return new Audience(Form.DOMAIN, DomainName.parse(typed).value());
    }

    static Audience mailbox(String typed) {
        return new Audience(Form.MAILBOX, Address.parse(typed).toString());
    }

    static Audience domainAndSubdomains(String typed) {
        // It may be a top-level domain, which is no domain name alone.
        return new Audience(
                Form.DOMAIN_AND_SUBDOMAINS,
                DomainName.parse("a." + typed).value().substring(2));
    }

    static Audience nameInAnyDomain(String typed) {
        return new Audience(Form.NAME_IN_ANY_DOMAIN, LocalPart.parse(typed).value());
    }

    /** Of two that hold one recipient, the narrower is the greater. */
    @Override
    public int compareTo(Audience other) {
        return form != other.form ? form.compareTo(other.form) : Integer.compare(name.length(), other.name.length());
    }
}
