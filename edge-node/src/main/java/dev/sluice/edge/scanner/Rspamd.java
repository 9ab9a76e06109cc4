package dev.sluice.edge.scanner;

import dev.sluice.edge.settings.LearnSettings;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.net.TimedConnection;
import dev.sluice.mail.smtp.Arrival;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Asks Rspamd's normal worker for the score and the symbols. The JDK's HTTP client cannot put UTF-8 in a header. */
public record Rspamd(HostPort server, BigDecimal scale) implements Scanner {

    /**
     * Greylisting and rate limits make no sense after the queue, and the Sluice plugin would decide a second time. The
     * thresholds stay the host's, since Rspamd learns by them. A settings rule of the host's may replace all of this.
     */
    private static final String DISABLED = """
        "symbols_disabled":["GREYLIST_CHECK","GREYLIST_SAVE","RATELIMIT_CHECK","RATELIMIT_UPDATE","SLUICE"]""";

    private static final String OUT_OF_REACH = """
        "actions":{"reject":%1$d,"soft reject":%1$d,"discard":%1$d,"quarantine":%1$d,\
        "rewrite subject":%1$d,"add header":%1$d,"greylist":%1$d}""".formatted(RspamdAnswer.OUT_OF_REACH);

    /** These take a UTF-8 name in the envelope for a broken header, which costs 10 points. */
    private static final Pattern ASCII_ONLY = Pattern.compile("rspamd/([12]\\.|3\\.([0-9]|1[01])\\b).*");

    private static final int LARGEST_ANSWER = 4 << 20;

    private record Response(String software, String body) {}

    @Override
    public Scan scan(ScanRequest request, Duration limit) throws IOException {
        try {
            List<String> envelope = envelope(request, limit);
            RspamdAnswer answer = check(request.message(), envelope, List.of("Settings: {" + DISABLED + "}"), limit);
            boolean forced = answer.saysForced();
            if (!forced && answer.mayBeForcedUnsaid()) {
                List<String> again =
                        List.of("Settings: {" + DISABLED + "," + OUT_OF_REACH + "}", "Flags: no_stat,no_log");
                forced = check(request.message(), envelope, again, limit).actsOutOfReach();
            }
            if (forced && answer.asksToWait()) {
                throw new TryLater("Rspamd at %s: it asks to try again later".formatted(server));
            }
            return answer.scan(forced, scale);
        } catch (TryLater e) {
            throw e;
        } catch (IOException | InvalidValue e) {
            throw new IOException("Rspamd at %s: %s".formatted(server, e.getMessage()), e);
        }
    }

    @Override
    public void ping(Duration limit) throws IOException {
        try {
            call("GET /ping", List.of(), RawMessage.of(new byte[0]), limit);
        } catch (IOException | InvalidValue e) {
            throw new IOException("Rspamd: " + e.getMessage(), e);
        }
    }

    /** Its controller learns, on a port of its own. */
    @Override
    public void learn(RawMessage message, boolean spam, String mailbox, LearnSettings settings, Duration limit)
            throws IOException {
        List<String> headers = new ArrayList<>(List.of("Deliver-To: " + WireText.line(mailbox)));
        settings.rspamdPassword().ifPresent(password -> headers.add("Password: " + WireText.line(password)));
        try {
            new Rspamd(new HostPort(server.host(), settings.rspamdPort()), scale)
                    .call("POST /learn" + (spam ? "spam" : "ham"), headers, message, limit);
        } catch (IOException | InvalidValue e) {
            // It refuses a message that it knows already, or that has too few words.
            if (!String.valueOf(e.getMessage())
                    .matches("(?s)HTTP/1\\.1 20[48].*|.*(already learned|less tokens|learn condition).*")) {
                throw new IOException("Rspamd's controller: " + e.getMessage(), e);
            }
        }
    }

    /** It is told no preferences. */
    @Override
    public Map<String, String> changesScan(Map<String, String> preferences) {
        return Map.of();
    }

    @Override
    public boolean canForce() {
        return true;
    }

    private List<String> envelope(ScanRequest request, Duration limit) throws IOException {
        Arrival arrival = request.arrival();
        boolean ascii = AddressText.isAscii(WireText.withDnsDomain(arrival.sender()))
                && request.recipients().stream().map(WireText::withDnsDomain).allMatch(AddressText::isAscii);
        boolean escape = !ascii
                && ASCII_ONLY
                        .matcher(call("GET /ping", List.of(), RawMessage.of(new byte[0]), limit)
                                .software())
                        .matches();
        List<String> lines = new ArrayList<>();
        // Tells the Sluice plugin to stand back, also where the settings that disable it are replaced.
        lines.add("Sluice-Filter: yes");
        lines.add("From: <" + address(arrival.sender(), escape) + ">");
        request.recipients().forEach(recipient -> lines.add("Rcpt: <" + address(recipient, escape) + ">"));
        Map.of(
                        "Deliver-To", request.mailbox(),
                        "IP", arrival.client(),
                        "Hostname", arrival.clientName(),
                        "Helo", arrival.helo(),
                        "Queue-Id", arrival.queueId())
                .forEach((name, value) -> {
                    if (!value.isEmpty()) {
                        lines.add(name + ": " + WireText.line(value));
                    }
                });
        return lines;
    }

    private static String address(String text, boolean escape) {
        String address = WireText.withDnsDomain(text);
        return escape ? Bytes.escaped(address, WireText.LONGEST) : WireText.line(address);
    }

    private RspamdAnswer check(RawMessage message, List<String> envelope, List<String> options, Duration limit)
            throws IOException {
        List<String> headers = new ArrayList<>(envelope);
        headers.addAll(options);
        return RspamdAnswer.parse(call("POST /checkv2", headers, message, limit).body());
    }

    private Response call(String request, List<String> headers, RawMessage body, Duration limit) throws IOException {
        try (TimedConnection connection = TimedConnection.to(server, limit)) {
            connection.writeLine(request + " HTTP/1.1");
            connection.writeLine("Host: " + server);
            connection.writeLine("Connection: close");
            connection.writeLine("Content-Length: " + body.size());
            for (String header : headers) {
                connection.writeLine(header);
            }
            connection.writeLine("");
            body.writeTo(connection.out());
            return response(connection);
        }
    }

    private static Response response(TimedConnection connection) throws IOException {
        String status = connection.readLine();
        if (status == null || !status.startsWith("HTTP/")) {
            throw new IOException("it hung up or does not speak HTTP");
        }
        String software = "";
        int length = -1;
        for (String line = connection.readLine(); line != null && !line.isEmpty(); line = connection.readLine()) {
            String[] parts = line.toLowerCase(Locale.ROOT).split(": *", 2);
            if (parts.length == 2 && parts[0].equals("server")) {
                software = parts[1];
            } else if (parts.length == 2 && parts[0].equals("content-length")) {
                length = (int) Typed.wholeNumber("its answer's length", parts[1], 0, LARGEST_ANSWER);
            }
        }
        if (length < 0) {
            throw new IOException("its answer has no Content-Length: " + Typed.shortened(status));
        }
        String body = new String(connection.in().readBytes(length), StandardCharsets.UTF_8);
        if (!status.startsWith(" 200", "HTTP/1.1".length())) {
            throw new IOException(Typed.shortened(status + ": " + body));
        }
        return new Response(software, body);
    }
}
