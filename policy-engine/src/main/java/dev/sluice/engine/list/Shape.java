package dev.sluice.engine.list;

import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.WildcardPattern;

/** The kinds of pattern, most specific first. */
public enum Shape {
    ADDRESS,
    IP,
    DOMAIN,
    IP_RANGE,
    WILDCARD;

    static Shape of(Pattern pattern) {
        if (pattern instanceof IpPattern ip) {
            return ip.isRange() ? IP_RANGE : IP;
        }
        if (pattern instanceof WildcardPattern) {
            return WILDCARD;
        }
        return pattern instanceof DomainPattern ? DOMAIN : ADDRESS;
    }

    boolean isIp() {
        return this == IP || this == IP_RANGE;
    }
}
