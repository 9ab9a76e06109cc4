package dev.sluice.events;

/** The API that a setting or entry came through. */
public enum Source implements Named {
    TOLERANCE("tolerance"),
    DOMAIN_SPAM("domain-spam"),
    SPAMASSASSIN("spamassassin"),
    /** Nobody set it. */
    DEFAULT("default");

    private final String spelling;

    Source(String spelling) {
        this.spelling = spelling;
    }

    @Override
    public String spelling() {
        return spelling;
    }
}
