package dev.sluice.engine.sender;

/** Why allow entries are withheld from an address. */
public enum Doubt {
    DMARC_FAILED,
    SPF_FAILED,
    SEVERAL_AUTHORS,
    SRS_WRAPPED
}
