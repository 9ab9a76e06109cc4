package dev.sluice.mail.smtp;

import dev.sluice.mail.message.RawMessage;
import java.util.List;

/** What stands behind the server. The interface keeps the protocol from depending on the filter. */
public interface MailHandler {
    /** The reply for each recipient, in the envelope's order. */
    List<String> handle(Envelope envelope, RawMessage message);

    /** The answer to {@code XSTATUS}, on one line. */
    String status();
}
