package dev.sluice.mail.smtp;

import java.io.IOException;

/** What the next hop said about one recipient. */
public record Receipt(Status status, String text) {
    /** How it ended. */
    public enum Status {
        ACCEPTED,
        /** The server will never take mail for this recipient. */
        RECIPIENT_REFUSED,
        FAILED
    }

    public void requireAccepted() throws IOException {
        if (status != Status.ACCEPTED) {
            throw new IOException(text);
        }
    }
}
