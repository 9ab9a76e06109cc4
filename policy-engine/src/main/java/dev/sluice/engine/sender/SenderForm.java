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
 * @param doubtOfDomain set when an allow entry for a domain or with a wildcard may not match it
 * @param vouchedFor whether SPF or DMARC shows that the address's domain sent the message
 */
public record SenderForm(
        String address,
        String atDomain,
        boolean fromHeader,
        @Nullable Doubt doubt,
        @Nullable Doubt doubtOfDomain,
        boolean vouchedFor) {
    public SenderForm(String address, String atDomain, boolean fromHeader, @Nullable Doubt doubt) {
        this(address, atDomain, fromHeader, doubt, null, false);
    }

    /** Why an allow entry that fits does not count, if it does not. */
    public @Nullable Doubt withholds(boolean entryIsOneAddress, boolean entryIsVerified) {
        if (doubt != null) {
            return doubt;
        }
        if (entryIsVerified && !vouchedFor) {
            return Doubt.NOT_VOUCHED_FOR;
        }
        return entryIsOneAddress ? null : doubtOfDomain;
    }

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
