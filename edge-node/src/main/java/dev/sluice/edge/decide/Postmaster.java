package dev.sluice.edge.decide;

import dev.sluice.events.address.RecipientDelimiters;

/** The one recipient whose mail is never refused, by RFC 5321. */
public final class Postmaster {
    private static final String NAME = "postmaster";

    private Postmaster() {}

    public static boolean is(String recipient, RecipientDelimiters delimiters) {
        int end = NAME.length();
        return recipient.regionMatches(true, 0, NAME, 0, end)
                && (recipient.length() == end
                        || recipient.charAt(end) == '@'
                        || delimiters.includes(recipient.charAt(end)));
    }
}
