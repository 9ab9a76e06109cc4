package dev.sluice.edge.scanner;

import dev.sluice.edge.message.Header;
import dev.sluice.engine.Mail;
import java.util.Optional;

/** How a message arrived, as text. What is not known is empty. */
public record Arrival(String recipient, String sender, String client, String clientName, String helo, String queueId) {
    public Mail mail(Header header, Scan scan, Optional<String> ownAuthservId) {
        Checks checks = scan.checks()
                .or(ownAuthservId
                        .map(id -> AuthenticationResults.read(header.values("authentication-results"), id))
                        .orElse(Checks.UNKNOWN));
        return new Mail(
                recipient,
                sender,
                header.from(),
                client,
                scan.score(),
                checks.spf().spelling(),
                checks.dmarc().spelling());
    }
}
