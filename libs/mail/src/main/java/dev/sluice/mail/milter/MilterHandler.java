package dev.sluice.mail.milter;

import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.smtp.Arrival;
import java.util.List;
import java.util.Optional;

/** Decides whether the mail server refuses a message at the end of its data. */
public interface MilterHandler {
    /** False if nothing could make this recipient refuse. The message is then accepted at once. */
    boolean mayRefuse(String recipient);

    /** The reply to refuse with, such as {@code 550 5.7.1 …}. */
    Optional<String> refusal(Arrival arrival, List<String> recipients, RawMessage message);
}
