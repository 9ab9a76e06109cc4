package dev.sluice.events.effective;

import dev.sluice.events.Source;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;

/** The keys of the effective topic. Domains and mailboxes go by name, so that a recipient can be looked up. */
public final class Keys {
    public static final String VIEW_COMPLETE = "view-complete";
    public static final String DOMAIN_PREFIX = "domain:";
    public static final String MAILBOX_PREFIX = "mailbox:";
    public static final String ENTRY_PREFIX = "entry:";

    private Keys() {}

    public static String domain(DomainName name) {
        return DOMAIN_PREFIX + name;
    }

    public static String mailbox(Address address) {
        return MAILBOX_PREFIX + address;
    }

    public static String entry(Source source, Scope scope, Kind kind, Pattern pattern) {
        return ENTRY_PREFIX + source.spelling() + ":" + scope + ":" + kind.spelling() + ":" + pattern.canonical();
    }
}
