package dev.sluice.engine.sender;

/** Why allow entries are withheld from an address. */
public enum Doubt {
    DMARC_FAILED,
    SPF_FAILED,
    SEVERAL_AUTHORS,
    SRS_WRAPPED,
    /** The address is only in the decoded text of a From header. */
    ENCODED,
    /** The entry is verified, and nothing vouches for the sender. */
    NOT_VOUCHED_FOR,
    /** The sender claims the recipient's own domain, and the checks that were made do not vouch for it. */
    OWN_DOMAIN
}
