package dev.sluice.edge.scanner;

import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.smtp.Arrival;
import java.util.List;

/**
 * One message to scan for one or more recipients.
 *
 * @param mailbox the one whose preferences apply
 */
public record ScanRequest(RawMessage message, Arrival arrival, List<String> recipients, String mailbox) {}
