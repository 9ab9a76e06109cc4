package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;

/** How one API spells patterns. {@link #SLUICE} reads all that the others do, and as they do. */
public enum Dialect {
    /** A sender list: addresses, domains, {@code %} in a domain but for its last label, and IPs. */
    RACKSPACE,
    /** An IP list: IPs and ranges alone. */
    RACKSPACE_IP,
    /** Masks with {@code *} and {@code ?}; {@code %} is literal; no IPs. */
    SPAMASSASSIN,
    /** All of those, with {@code %} a wildcard after the {@code @}. */
    SLUICE;

    /** With {@link PatternLimits#NONE}, it also reads what only an earlier release would store. */
    public Spelled parse(String typed, PatternLimits limits) {
        String spelling = AddressText.bare(typed);
        if (spelling.isEmpty()) {
            throw new InvalidValue("the pattern is empty");
        }
        limits.checkLength(spelling);
        String text = Masks.collapse(spelling);
        boolean isIp = IpText.isMeant(IpText.bare(text));
        boolean everyone = text.chars().allMatch(c -> "*?%@.".indexOf(c) >= 0);
        if (!isIp && !everyone && !limits.equals(PatternLimits.NONE)) {
            Regexes.refuse(typed, spelling, this);
            IpRanges.refuseAsSender(IpText.bare(text));
        }
        if (isIp || this == RACKSPACE_IP) {
            return ip(IpText.bare(text));
        }
        if (everyone) {
            throw new MatchesEveryone(spelling);
        }
        Pattern pattern = sender(text);
        if (pattern instanceof WildcardPattern wildcard) {
            // The star that "@%.shop.example" gains in front was not typed, so it does not count.
            int gained = wildcard.mask().startsWith("*@") && !text.startsWith("*@") ? 1 : 0;
            limits.checkWildcards(wildcards(wildcard.mask()) - gained);
        }
        return new Spelled(pattern, spelling);
    }

    private Spelled ip(String text) {
        if (this == SPAMASSASSIN) {
            throw new InvalidValue(AddressText.shown(text) + " is an IP, and this list takes only senders");
        }
        IpPattern ip = IpText.parse(text);
        return new Spelled(ip, text.contains(":") || text.contains("[") ? ip.canonical() : text);
    }

    private Pattern sender(String text) {
        int at = text.indexOf('@');
        if (at != text.lastIndexOf('@')) {
            throw new InvalidValue(AddressText.shown(text) + " has more than one @");
        }
        String local = at < 0 ? "" : text.substring(0, at);
        String domain = text.substring(at + 1);
        boolean anyone = local.isEmpty() || local.equals("*");
        String parent = parentOfSubdomains(domain);
        if (at < 0 && !parent.isEmpty()) {
            return masked("*@*." + parent);
        }
        if (this == RACKSPACE) {
            requireRackspaceWildcards(text, anyone ? "" : local, domain);
        }
        if (at < 0 && Masks.hasWildcard(text)) {
            return masked(text);
        }
        if (domain.contains("%") && this == SPAMASSASSIN) {
            throw new InvalidValue(
                    AddressText.shown(text) + " can match no domain name: the wildcard here is *, not %");
        }
        String domainMask = (anyone && domain.startsWith(".") ? "*" : "") + domain.replace('%', '*');
        if (Masks.hasWildcard(domainMask) || (!anyone && Masks.hasWildcard(local))) {
            return masked(local + "@" + domainMask);
        }
        DomainName name = DomainName.parse(domain);
        return anyone ? new DomainPattern(name) : new AddressPattern(new Address(new LocalPart(local), name));
    }

    /** {@code shop.example} for {@code *.shop.example}, {@code %.shop.example} and {@code .shop.example}. */
    private static String parentOfSubdomains(String text) {
        int dot = text.startsWith("*.") || text.startsWith("%.") ? 1 : 0;
        String parent = text.startsWith(".", dot) ? text.substring(dot + 1) : "";
        return Masks.hasWildcard(parent) || parent.contains("%") ? "" : parent;
    }

    private static void requireRackspaceWildcards(String text, String local, String domain) {
        String fault = "";
        if (Masks.hasWildcard(local) || Masks.hasWildcard(domain)) {
            fault = "the wildcard here is %";
        } else if (local.contains("%") || (!local.isEmpty() && domain.contains("%"))) {
            fault = "an address cannot have a wildcard";
        } else if (domain.indexOf('%', domain.lastIndexOf('.') + 1) >= 0) {
            fault = "the last part of a domain cannot have a wildcard";
        }
        if (!fault.isEmpty()) {
            throw new InvalidValue("%s is not an address or a domain: %s".formatted(AddressText.shown(text), fault));
        }
    }

    private static Pattern masked(String mask) {
        return new WildcardPattern(Masks.normalize(mask));
    }

    private static int wildcards(String mask) {
        return (int) mask.chars().filter(c -> c == '*' || c == '?').count();
    }
}
