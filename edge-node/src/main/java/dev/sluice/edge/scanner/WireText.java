package dev.sluice.edge.scanner;

import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.Labels;
import dev.sluice.mail.message.Bytes;

/** Text that a sender chose, made fit for one line of a request to a scanner. */
final class WireText {
    static final int LONGEST = 900;

    private WireText() {}

    /** UTF-8, one byte to a character, with no control character. */
    static String line(String text) {
        return Bytes.ofText(text.substring(0, Math.min(text.length(), LONGEST)).replaceAll("\\p{Cntrl}", "_"));
    }

    /** The address with its domain as DNS spells it, which SPF needs. */
    static String withDnsDomain(String address) {
        int at = address.lastIndexOf('@');
        String domain = address.substring(at + 1);
        return at < 0 || AddressText.isAscii(domain)
                ? address
                : address.substring(0, at + 1) + Labels.toAscii(domain).orElse(domain);
    }
}
