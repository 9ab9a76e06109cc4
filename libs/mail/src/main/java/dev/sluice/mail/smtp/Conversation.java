package dev.sluice.mail.smtp;

import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Spool;
import dev.sluice.mail.net.TimedConnection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * The commands of one connection: LMTP after {@code LHLO}, else SMTP. SMTP has one reply for a whole message, so there
 * it takes one recipient. No reply is a 5xx, which would bounce mail that the mail server has accepted.
 */
final class Conversation {
    static final String NAME = "sluice-filter";

    /** For the commands and the data of one message, and for the wait before it. */
    static final Duration ARRIVAL_LIMIT = Duration.ofMinutes(10);

    /** Longer than any mail server waits for the replies. */
    private static final Duration HANDLING_LIMIT = Duration.ofMinutes(30);

    private static final int MOST_RECIPIENTS = 1000;

    /** Bounds what one envelope holds in memory. */
    private static final int MOST_RECIPIENT_BYTES = 256 * 1024;

    private static final String OK = "250 2.0.0 Ok";
    private static final List<String> ATTRIBUTES = List.of("NAME", "ADDR", "PORT", "PROTO", "HELO", "IDENT", "SOURCE");
    private static final String EXTENSIONS = String.join(
            "\r\n",
            "250-" + NAME,
            "250-PIPELINING",
            "250-8BITMIME",
            "250-SMTPUTF8",
            "250-DSN",
            "250-ENHANCEDSTATUSCODES",
            "250 XFORWARD " + String.join(" ", ATTRIBUTES));

    private final TimedConnection connection;
    private final Path spool;
    private final Lock working;
    private final MailHandler handler;

    /** Exim has no XFORWARD, and names the client in its greeting. It has not expanded its aliases. */
    private final Map<String, String> inGreeting = new LinkedHashMap<>();

    private final Map<String, String> forwarded = new LinkedHashMap<>();
    private final List<EnvelopeAddress> recipients = new ArrayList<>();
    private boolean lmtp;
    private int recipientBytes;
    private @Nullable EnvelopeAddress sender;

    Conversation(TimedConnection connection, Path spool, Lock working, MailHandler handler) {
        this.connection = connection;
        this.spool = spool;
        this.working = working;
        this.handler = handler;
    }

    void run() throws IOException {
        connection.writeLine("220 " + NAME + " ESMTP Sluice");
        for (String line = connection.readLine(); line != null; line = connection.readLine()) {
            String[] words = line.split(" ", 2);
            String verb = words[0].toUpperCase(Locale.ROOT);
            if (verb.equals("QUIT")) {
                connection.writeLine("221 2.0.0 Bye");
                connection.out().flush();
                return;
            }
            if (verb.equals("DATA") && sender != null && !recipients.isEmpty()) {
                data(new Envelope(
                        sender, List.copyOf(recipients), new LinkedHashMap<>(forwarded), lmtp && inGreeting.isEmpty()));
            } else {
                connection.writeLine(answer(verb, words.length > 1 ? words[1] : ""));
            }
        }
    }

    private String answer(String verb, String argument) {
        return switch (verb) {
            case "LHLO" -> greet(true, argument, EXTENSIONS);
            case "EHLO" -> greet(false, "", EXTENSIONS);
            case "HELO" -> greet(false, "", "250 " + NAME);
            case "RSET" -> reset(OK);
            case "NOOP" -> OK;
            case "XFORWARD" -> xforward(argument);
            case "XSTATUS" -> "250 " + Bytes.ofText(handler.status());
            case "MAIL" -> mail(argument);
            case "RCPT" -> rcpt(argument);
            default -> "451 4.5.1 That command is unknown or out of order";
        };
    }

    private String greet(boolean withLmtp, String attributes, String reply) {
        lmtp = withLmtp;
        inGreeting.clear();
        inGreeting.putAll(attributes(attributes));
        return reset(reply);
    }

    private String xforward(String argument) {
        forwarded.putAll(attributes(argument));
        return OK;
    }

    /** The first of each name counts, so text that a sender chose, later on the line, cannot replace the address. */
    private static Map<String, String> attributes(String text) {
        Map<String, String> attributes = new LinkedHashMap<>();
        for (String attribute : text.split(" ", -1)) {
            String[] parts = attribute.split("=", 2);
            String name = parts[0].toUpperCase(Locale.ROOT);
            if (parts.length == 2 && ATTRIBUTES.contains(name)) {
                attributes.putIfAbsent(name, parts[1]);
            }
        }
        return attributes;
    }

    private String mail(String argument) {
        if (sender != null || !EnvelopeAddress.startsWith(argument, "FROM:")) {
            return "451 4.5.1 Send one MAIL FROM:<address> for each message";
        }
        sender = EnvelopeAddress.parse(argument.substring("FROM:".length()));
        return OK;
    }

    private String rcpt(String argument) {
        if (sender == null || !EnvelopeAddress.startsWith(argument, "TO:")) {
            return "451 4.5.1 Send MAIL FROM:<address>, then RCPT TO:<address>";
        }
        if (!lmtp && !recipients.isEmpty()) {
            return "452 4.5.3 One recipient at a time over SMTP: use LMTP, as sluice postfix install does";
        }
        if (recipients.size() == MOST_RECIPIENTS || recipientBytes > MOST_RECIPIENT_BYTES) {
            return "452 4.5.3 Too many recipients: send the rest apart";
        }
        recipientBytes += argument.length();
        recipients.add(EnvelopeAddress.parse(argument.substring("TO:".length())));
        return OK;
    }

    /** A failure to receive ends the connection, and the mail server keeps the message. */
    private void data(Envelope envelope) throws IOException {
        connection.writeLine("354 End data with <CR><LF>.<CR><LF>");
        connection.out().flush();
        try (Spool message = new Spool(spool)) {
            connection.in().transferData(message);
            if (!connection.allow(HANDLING_LIMIT)) {
                throw new IOException("the message came too slowly");
            }
            working.lock();
            try {
                for (String reply : handler.handle(envelope, message.message())) {
                    connection.writeLine(reply);
                }
                connection.out().flush();
            } finally {
                working.unlock();
            }
        }
        connection.allow(ARRIVAL_LIMIT);
        reset(OK);
    }

    private String reset(String reply) {
        sender = null;
        recipients.clear();
        recipientBytes = 0;
        forwarded.clear();
        forwarded.putAll(inGreeting);
        return reply;
    }
}
