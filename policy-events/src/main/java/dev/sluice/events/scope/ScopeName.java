package dev.sluice.events.scope;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;

/** A scope as people spell it: domains and mailboxes by name, accounts and groups by id. */
public sealed interface ScopeName {
    /** The provider, an account or a group. */
    record ById(Scope scope) implements ScopeName {
        @Override
        public String toString() {
            return scope.toString();
        }
    }

    /** A domain, or an alias of one. */
    record OfDomain(DomainName name) implements ScopeName {
        @Override
        public String toString() {
            return "domain:" + name;
        }
    }

    /** A mailbox, or an alias of one. */
    record OfMailbox(Address address) implements ScopeName {
        @Override
        public String toString() {
            return "mailbox:" + address;
        }
    }

    static ScopeName parse(String typed) {
        String text = Typed.strip(typed);
        int colon = text.indexOf(':');
        Level level = Typed.find(Level.values(), colon < 0 ? text : text.substring(0, colon))
                .filter(found -> (found == Level.PROVIDER) == (colon < 0))
                .orElseThrow(() -> new InvalidValue(("\"%s\" is not a scope: write provider, account:12, "
                                + "domain:example.com, group:7 or mailbox:ann@example.com")
                        .formatted(Typed.shortened(text))));
        String rest = text.substring(colon + 1);
        return switch (level) {
            case PROVIDER -> new ById(Scope.PROVIDER);
            case ACCOUNT, GROUP ->
                new ById(new Scope(level, Typed.wholeNumber("the id in a scope", rest, 1, Long.MAX_VALUE)));
            case DOMAIN -> new OfDomain(DomainName.parse(rest));
            case MAILBOX -> new OfMailbox(Address.parse(rest));
        };
    }
}
