package dev.sluice.mail.smtp;

import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.net.TimedConnection;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One connection to an SMTP server. Mail libraries rewrite line ends and re-encode addresses, and the filter must pass
 * both on byte for byte.
 */
public final class SmtpClient implements Closeable {
    /** Few enough that the replies fit in the socket's buffer while the commands are still being written. */
    private static final int MOST_PIPELINED = 50;

    private static final int MOST_REPLY_LINES = 100;
    private static final int LONGEST_COMMAND = 510;

    private final HostPort server;
    private final TimedConnection connection;
    private final Set<String> offered = new HashSet<>();
    private final String greeting;
    private boolean sentData;

    public SmtpClient(HostPort server, Duration limit) throws IOException {
        this.server = server;
        connection = TimedConnection.to(server, limit);
        try {
            greeting = expect('2', reply().get(0));
            connection.writeLine("EHLO " + Conversation.NAME);
            List<String> extensions = reply();
            expect('2', extensions.get(0));
            extensions.stream().skip(1).forEach(this::noteOffer);
        } catch (IOException e) {
            connection.close();
            throw e;
        }
    }

    /** Sends one command, and returns the first line of a 2xx reply. */
    public String ask(String command) throws IOException {
        connection.writeLine(command);
        return expect('2', reply().get(0));
    }

    /** Says goodbye, so that the server logs no lost connection. Its answer does not matter. */
    public void quit() throws IOException {
        connection.writeLine("QUIT");
        connection.out().flush();
    }

    String greeting() {
        return greeting;
    }

    boolean offers(String extension) {
        return offered.contains(extension);
    }

    String localAddress() {
        return connection.localAddress();
    }

    /** See {@link TimedConnection#allow}. */
    boolean allow(Duration limit) {
        return connection.allow(limit);
    }

    /** Whether the last {@link #send} got as far as the data. If not, the server cannot have that message. */
    boolean sentData() {
        return sentData;
    }

    /** A receipt for each recipient. A failure that is thrown is that of all. */
    List<Receipt> send(Envelope envelope, Content content) throws IOException {
        sentData = false;
        List<String> commands = xforward(envelope);
        // They only feed the next hop's log, so a refusal of those does not hold up the mail.
        int mail = commands.size();
        commands.add("MAIL FROM:" + asOffered(envelope.sender()));
        envelope.recipients().forEach(recipient -> commands.add("RCPT TO:" + asOffered(recipient)));
        commands.add("DATA");
        List<String> replies = exchange(commands);
        expect('2', replies.get(mail));
        List<String> toRecipients = replies.subList(mail + 1, replies.size() - 1);
        String accepted = "";
        if (toRecipients.stream().anyMatch(reply -> reply.startsWith("2"))) {
            expect('3', replies.get(replies.size() - 1));
            sentData = true;
            DotStuffing data = new DotStuffing(connection.out());
            content.writeTo(data);
            connection.writeLine(data.finalDot());
            accepted = expect('2', replyToData());
        }
        List<Receipt> receipts = new ArrayList<>();
        for (String reply : toRecipients) {
            receipts.add(reply.startsWith("2") ? new Receipt(Receipt.Status.ACCEPTED, accepted) : refusal(reply));
        }
        return receipts;
    }

    @Override
    public void close() {
        connection.close();
    }

    private void noteOffer(String line) {
        String[] words = line.substring(Math.min(4, line.length()))
                .toUpperCase(Locale.ROOT)
                .split(" ", -1);
        offered.add(words[0]);
        Stream.of(words).skip(1).forEach(word -> offered.add(words[0] + " " + word));
    }

    private List<String> xforward(Envelope envelope) {
        List<String> commands = new ArrayList<>();
        envelope.forwarded().forEach((name, value) -> {
            String attribute = " " + name + "=" + value;
            int last = commands.size() - 1;
            if (!offers("XFORWARD " + name)) {
                return;
            }
            if (last >= 0 && commands.get(last).length() + attribute.length() <= LONGEST_COMMAND) {
                commands.set(last, commands.get(last) + attribute);
            } else {
                commands.add("XFORWARD" + attribute);
            }
        });
        return commands;
    }

    /** A server refuses the parameters of an extension that it did not offer. */
    private EnvelopeAddress asOffered(EnvelopeAddress address) {
        EnvelopeAddress sent = offers("DSN") ? address : address.without("NOTIFY=", "ORCPT=", "RET=", "ENVID=");
        return offers("SMTPUTF8") ? sent : sent.without("SMTPUTF8");
    }

    /** The first line of the reply to each. */
    private List<String> exchange(List<String> commands) throws IOException {
        int step = offers("PIPELINING") ? MOST_PIPELINED : 1;
        List<String> replies = new ArrayList<>();
        for (int from = 0; from < commands.size(); from += step) {
            List<String> batch = commands.subList(from, Math.min(commands.size(), from + step));
            for (String command : batch) {
                connection.writeLine(command);
            }
            for (int i = 0; i < batch.size(); i++) {
                replies.add(reply().get(0));
            }
        }
        return replies;
    }

    private String replyToData() throws IOException {
        try {
            return reply().get(0);
        } catch (IOException e) {
            throw new IOException("it may have been sent: " + e.getMessage(), e);
        }
    }

    private Receipt refusal(String reply) {
        return new Receipt(
                reply.startsWith("5") ? Receipt.Status.RECIPIENT_REFUSED : Receipt.Status.FAILED, answered(reply));
    }

    private String expect(char wanted, String reply) throws IOException {
        if (reply.charAt(0) != wanted) {
            throw new IOException(answered(reply));
        }
        return reply;
    }

    private String answered(String reply) {
        return "%s answered %s".formatted(server, reply);
    }

    private List<String> reply() throws IOException {
        List<String> lines = new ArrayList<>();
        while (true) {
            String line = connection.readLine();
            if (line == null || line.length() < 3 || lines.size() == MOST_REPLY_LINES) {
                throw new IOException(server + " hung up or does not speak SMTP");
            }
            if (line.startsWith("421")) {
                throw new IOException(answered(line));
            }
            lines.add(line);
            if (!line.startsWith("-", 3)) {
                return lines;
            }
        }
    }
}
