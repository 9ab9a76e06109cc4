package dev.sluice.edge.filter;

import dev.sluice.edge.log.MessageLabels;
import dev.sluice.edge.scanner.MailFacts;
import dev.sluice.mail.message.Field;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.smtp.Envelope;
import java.time.Duration;

/**
 * One message in the filter's hands.
 *
 * @param started by {@link System#nanoTime()}
 */
record Job(Envelope envelope, RawMessage message, Header header, MailFacts facts, Findings findings, long started) {
    boolean isOlderThan(Duration age) {
        return System.nanoTime() - started > age.toNanos();
    }

    MessageLabels labels() {
        return new MessageLabels(
                facts.arrival().queueId(),
                header.fields("message-id").stream()
                        .findFirst()
                        .map(Field::value)
                        .orElse(null),
                header.subject());
    }
}
