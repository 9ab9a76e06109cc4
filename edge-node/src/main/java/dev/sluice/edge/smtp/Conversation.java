package dev.sluice.edge.smtp;

import dev.sluice.edge.message.Bytes;
import dev.sluice.edge.net.TimedConnection;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.subethamail.smtp.internal.io.DotTerminatedInputStream;
import org.subethamail.smtp.internal.io.DotUnstuffingInputStream;
import org.subethamail.smtp.server.Session;

/**
 * The commands of one connection. SubEtha's own know neither XFORWARD nor DSN, and refuse for good an address that is
 * long, odd or not UTF-8, which would bounce mail that Postfix has accepted. No reply here is a 5xx.
 */
final class Conversation {
    static final String NAME = "sluice-filter";
    private static final String OK = "250 2.0.0 Ok";
    private static final List<String> ATTRIBUTES = List.of("NAME", "ADDR", "PORT", "PROTO", "HELO", "IDENT", "SOURCE");
    private static final String EXTENSIONS = String.join(
            "\r\n",
            "250-" + NAME,
            "250-8BITMIME",
            "250-SMTPUTF8",
            "250-DSN",
            "250-ENHANCEDSTATUSCODES",
            "250 XFORWARD " + String.join(" ", ATTRIBUTES));

    private final Session session;
    private final Path spool;
    private final Lock working;
    private final BiFunction<Envelope, Path, String> handler;
    private final Map<String, String> forwarded = new LinkedHashMap<>();
    private Envelope.@Nullable Mailbox sender;
    private Envelope.@Nullable Mailbox recipient;

    Conversation(Session session, Path spool, Lock working, BiFunction<Envelope, Path, String> handler) {
        this.session = session;
        this.spool = spool;
        this.working = working;
        this.handler = handler;
    }

    void run(String firstLine) throws IOException {
        for (String line = Bytes.ofText(firstLine);
                line != null;
                line = TimedConnection.readLine(session.getRawInput())) {
            String[] words = line.split(" ", 2);
            String verb = words[0].toUpperCase(Locale.ROOT);
            if (verb.equals("QUIT")) {
                session.sendResponse("221 2.0.0 Bye");
                return;
            }
            if (verb.equals("DATA") && sender != null && recipient != null) {
                data(new Envelope(sender, recipient, new LinkedHashMap<>(forwarded)));
            } else {
                session.sendResponse(answer(verb, words.length > 1 ? words[1] : ""));
            }
        }
    }

    private String answer(String verb, String argument) {
        return switch (verb) {
            case "EHLO" -> reset(EXTENSIONS);
            case "HELO" -> reset("250 " + NAME);
            case "RSET" -> reset(OK);
            case "NOOP" -> OK;
            case "XFORWARD" -> xforward(argument);
            case "MAIL" -> mail(argument);
            case "RCPT" -> rcpt(argument);
            default -> "451 4.5.1 That command is unknown or out of order";
        };
    }

    private String xforward(String argument) {
        for (String attribute : argument.split(" ", -1)) {
            String[] parts = attribute.split("=", 2);
            String name = parts[0].toUpperCase(Locale.ROOT);
            if (parts.length == 2 && ATTRIBUTES.contains(name)) {
                forwarded.put(name, parts[1]);
            }
        }
        return OK;
    }

    private String mail(String argument) {
        if (sender != null || !Envelope.startsWith(argument, "FROM:")) {
            return "451 4.5.1 Send one MAIL FROM:<address> for each message";
        }
        sender = Envelope.Mailbox.parse(argument.substring("FROM:".length()));
        return OK;
    }

    private String rcpt(String argument) {
        if (sender == null || !Envelope.startsWith(argument, "TO:")) {
            return "451 4.5.1 Send MAIL FROM:<address>, then RCPT TO:<address>";
        }
        if (recipient != null) {
            return "452 4.5.3 One recipient at a time: set sluice_destination_recipient_limit = 1";
        }
        recipient = Envelope.Mailbox.parse(argument.substring("TO:".length()));
        return OK;
    }

    /** A failure to receive ends the connection with a 421, and Postfix keeps the message. */
    private void data(Envelope envelope) throws IOException {
        Path message = Files.createTempFile(spool, "message", "");
        try {
            session.sendResponse("354 End data with <CR><LF>.<CR><LF>");
            receive(message);
            working.lock();
            try {
                session.sendResponse(reset(handler.apply(envelope, message)));
            } finally {
                working.unlock();
            }
        } finally {
            Files.deleteIfExists(message);
        }
    }

    private void receive(Path message) throws IOException {
        // SubEtha unstuffs a dot only after a line end, so one is put before the first line and taken off again.
        PushbackInputStream stuffed = new PushbackInputStream(new DotTerminatedInputStream(session.getRawInput()), 2);
        stuffed.unread(new byte[] {'\r', '\n'});
        InputStream data = new DotUnstuffingInputStream(stuffed);
        data.readNBytes(2);
        try (OutputStream out = Files.newOutputStream(message)) {
            data.transferTo(out);
        }
    }

    private String reset(String reply) {
        sender = null;
        recipient = null;
        forwarded.clear();
        return reply;
    }
}
