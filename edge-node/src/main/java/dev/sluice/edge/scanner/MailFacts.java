package dev.sluice.edge.scanner;

import dev.sluice.engine.Mail;
import dev.sluice.mail.message.AuthenticationResults;
import dev.sluice.mail.message.Checks;
import dev.sluice.mail.message.Header;
import dev.sluice.mail.smtp.Arrival;
import java.util.Optional;

/**
 * What is known of a message before a scan, the same for all its recipients.
 *
 * @param ownChecks from the host's own {@code Authentication-Results}
 */
public record MailFacts(Arrival arrival, String headerFrom, Checks ownChecks) {
    public static MailFacts of(Arrival arrival, Header header, Optional<String> ownAuthservId) {
        return new MailFacts(
                arrival,
                header.from(),
                ownAuthservId
                        .map(id -> AuthenticationResults.read(header.values("authentication-results"), id))
                        .orElse(Checks.UNKNOWN));
    }

    public Mail mail(String recipient, Scan scan) {
        Checks checks = scan.checks().or(ownChecks);
        return new Mail(
                recipient,
                arrival.sender(),
                headerFrom,
                arrival.client(),
                scan.score(),
                checks.spf().spelling(),
                checks.dmarc().spelling(),
                null,
                scan.forced());
    }
}
