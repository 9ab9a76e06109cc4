package dev.sluice.engine.sender;

import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.Labels;
import dev.sluice.events.pattern.DomainPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.WildcardPattern;
import org.jspecify.annotations.Nullable;

/**
 * One form of a sender's address that entries are tried on.
 *
 * @param atDomain the domain with its {@code @}, or empty
 * @param doubt set when only block entries may match it
 */
public record SenderForm(
        String address,
        String atDomain,
        boolean fromHeader,
        @Nullable Doubt doubt) {

    public boolean fits(Pattern pattern) {
        String text = pattern.canonical();
        if (pattern instanceof WildcardPattern) {
            return Glob.matches(text, AddressText.isAscii(text) ? address : inUnicode()) || Glob.matches(text, address);
        }
        return !pattern.isIp() && text.equals(pattern instanceof DomainPattern ? atDomain : address);
    }

    /** The address with its domain in U-labels: what a mask with a wildcard inside an international label needs. */
    public String inUnicode() {
        return atDomain.contains("xn--")
                ? address.substring(0, address.length() - atDomain.length() + 1)
                        + Labels.toUnicode(atDomain.substring(1))
                : address;
    }
}
