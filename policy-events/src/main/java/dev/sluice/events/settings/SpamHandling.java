package dev.sluice.events.settings;

import dev.sluice.events.Named;

/** What a standard mailbox does with spam. */
public enum SpamHandling implements Named {
    TO_FOLDER("toFolder"),
    DELETE("delete"),
    LABEL_SUBJECT("labelSubject"),
    TO_ADDRESS("toAddress");

    private final String spelling;

    SpamHandling(String spelling) {
        this.spelling = spelling;
    }

    @Override
    public String spelling() {
        return spelling;
    }
}
