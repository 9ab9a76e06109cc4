package dev.sluice.edge.smtp;

import dev.sluice.edge.net.HostPort;
import dev.sluice.edge.net.TimedConnection;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Hands one message to an SMTP server. Mail libraries rewrite line ends and re-encode addresses, and the filter must
 * pass both on byte for byte.
 */
public record SmtpClient(HostPort server) {
    private static final Logger LOG = Logger.getLogger(SmtpClient.class);

    /** With the scanner's, this stays below the 600 seconds that Postfix waits for the filter. */
    private static final Duration TIME_LIMIT = Duration.ofSeconds(200);

    /** Writes a message. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The server will never take mail for this recipient. */
    public static final class RecipientRefused extends IOException {
        RecipientRefused(String reply) {
            super(reply);
        }
    }

    /** Returns the server's 250. If the content fails half-way, the server gets no end of data and so no message. */
    public String send(Envelope envelope, Content content) throws IOException {
        try (TimedConnection connection = new TimedConnection(server, TIME_LIMIT)) {
            expect('2', reply(connection));
            List<String> extensions = command(connection, '2', "EHLO " + Conversation.NAME);
            forward(connection, envelope.forwarded(), extensions);
            command(connection, '2', "MAIL FROM:" + envelope.sender());
            connection.writeLine("RCPT TO:" + envelope.recipient());
            List<String> reply = reply(connection);
            if (reply.get(0).startsWith("5")) {
                throw new RecipientRefused("%s answered %s".formatted(server, reply.get(0)));
            }
            expect('2', reply);
            command(connection, '3', "DATA");
            Stuffing data = new Stuffing(connection.out());
            content.writeTo(data);
            String accepted =
                    command(connection, '2', data.atLineStart ? "." : "\r\n.").get(0);
            quit(connection);
            return accepted;
        }
    }

    private void forward(TimedConnection connection, Map<String, String> attributes, List<String> extensions)
            throws IOException {
        List<String> offered = extensions.stream()
                .filter(line -> line.startsWith("XFORWARD ", 4))
                .flatMap(line -> Stream.of(line.split(" ", -1)))
                .toList();
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            if (offered.contains(attribute.getKey())) {
                // They only feed the next hop's log, so a refusal does not hold up the mail.
                connection.writeLine("XFORWARD " + attribute.getKey() + "=" + attribute.getValue());
                reply(connection);
            }
        }
    }

    private static void quit(TimedConnection connection) {
        try {
            connection.writeLine("QUIT");
            connection.out().flush();
        } catch (IOException afterAcceptance) {
            LOG.debug("The next hop hung up before QUIT", afterAcceptance);
        }
    }

    private List<String> command(TimedConnection connection, char wanted, String line) throws IOException {
        connection.writeLine(line);
        return expect(wanted, reply(connection));
    }

    private List<String> expect(char wanted, List<String> reply) throws IOException {
        if (reply.get(0).charAt(0) != wanted) {
            throw new IOException("%s answered %s".formatted(server, reply.get(0)));
        }
        return reply;
    }

    private List<String> reply(TimedConnection connection) throws IOException {
        List<String> lines = new ArrayList<>();
        while (true) {
            String line = connection.readLine();
            if (line == null || line.length() < 3) {
                throw new IOException(server + " hung up or does not speak SMTP");
            }
            lines.add(line);
            if (!line.startsWith("-", 3)) {
                return lines;
            }
        }
    }

    /** Doubles a dot after any line feed: a server that takes a bare one for a line end must not see the data end there. */
    private static final class Stuffing extends OutputStream {
        private final OutputStream out;
        private int last = '\n';
        private boolean atLineStart = true;

        Stuffing(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            int start = offset;
            for (int i = offset; i < offset + length; i++) {
                if (bytes[i] == '.' && last == '\n') {
                    out.write(bytes, start, i + 1 - start);
                    start = i;
                }
                atLineStart = last == '\r' && bytes[i] == '\n';
                last = bytes[i];
            }
            out.write(bytes, start, offset + length - start);
        }
    }
}
