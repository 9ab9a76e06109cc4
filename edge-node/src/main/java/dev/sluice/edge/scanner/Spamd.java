package dev.sluice.edge.scanner;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.edge.settings.LearnSettings;
import dev.sluice.events.settings.Preference;
import dev.sluice.mail.message.Checks;
import dev.sluice.mail.message.Checks.Result;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.net.HostPort;
import dev.sluice.mail.net.TimedConnection;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks SpamAssassin's daemon for the score and the symbols. The Sluice plugin in it loads the mailbox's preferences. */
record Spamd(HostPort server, BigDecimal scale) implements Scanner {
    private static final Pattern SCORE = Pattern.compile("(?i)Spam: *\\w+ *; *(-?[0-9]{1,9}(?:\\.[0-9]{1,9})?) */.*");

    private static final Map<String, Result> SPF = Map.of(
            "SPF_PASS",
            Result.PASS,
            "SPF_FAIL",
            Result.FAIL,
            "SPF_SOFTFAIL",
            Result.SOFTFAIL,
            "SPF_NEUTRAL",
            Result.NEUTRAL,
            "T_SPF_PERMERROR",
            Result.NEUTRAL,
            "T_SPF_TEMPERROR",
            Result.NEUTRAL);
    /** DMARC_NONE is a failure too, under a policy of none. */
    private static final Set<String> DMARC_FAILURES = Set.of("DMARC_REJECT", "DMARC_QUAR", "DMARC_NONE");

    /** These change only how spam is marked, which the filter does itself. */
    private static final Set<String> MARKING = Stream.of(
                    Preference.FOLD_HEADERS,
                    Preference.REPORT_SAFE,
                    Preference.REWRITE_HEADER,
                    Preference.REQUIRED_HITS)
            .map(Preference::spelling)
            .collect(Collectors.toUnmodifiableSet());

    @Override
    public Map<String, String> changesScan(Map<String, String> preferences) {
        Map<String, String> changing = new HashMap<>(preferences);
        changing.keySet().removeAll(MARKING);
        return changing;
    }

    @Override
    public boolean canForce() {
        return false;
    }

    @Override
    public Scan scan(ScanRequest request, Duration limit) throws IOException {
        // SpamAssassin learns the envelope sender, which SPF needs, from this field.
        String returnPath = "Return-Path: <"
                + WireText.line(WireText.withDnsDomain(request.arrival().sender())) + ">";
        try (TimedConnection connection = TimedConnection.to(server, limit)) {
            connection.writeLine("SYMBOLS SPAMC/1.5");
            connection.writeLine("User: " + WireText.line(request.mailbox()));
            connection.writeLine("Content-length: "
                    + (returnPath.length() + 2 + request.message().size()));
            connection.writeLine("");
            connection.writeLine(returnPath);
            request.message().writeTo(connection.out());
            return read(connection);
        } catch (IOException e) {
            throw new IOException("spamd: " + e.getMessage(), e);
        }
    }

    @Override
    public void ping(Duration limit) throws IOException {
        try (TimedConnection connection = TimedConnection.to(server, limit)) {
            connection.writeLine("PING SPAMC/1.5");
            connection.writeLine("");
            if (!requireNonNullElse(connection.readLine(), "").endsWith("PONG")) {
                throw new IOException(server + " does not answer a ping");
            }
        } catch (IOException e) {
            throw new IOException("spamd: " + e.getMessage(), e);
        }
    }

    @Override
    public void learn(RawMessage message, boolean spam, String mailbox, LearnSettings settings, Duration limit)
            throws IOException {
        try (TimedConnection connection = TimedConnection.to(server, limit)) {
            for (String line : List.of(
                    "TELL SPAMC/1.5",
                    "Message-class: " + (spam ? "spam" : "ham"),
                    "Set: local",
                    "User: " + WireText.line(mailbox),
                    "Content-length: " + message.size(),
                    "")) {
                connection.writeLine(line);
            }
            message.writeTo(connection.out());
            String status = requireNonNullElse(connection.readLine(), "it hung up");
            if (!status.matches("SPAMD/[0-9.]+ +0 .*")) {
                throw new IOException("spamd does not learn, for which it needs --allow-tell: " + status);
            }
        }
    }

    private Scan read(TimedConnection connection) throws IOException {
        String status = connection.readLine();
        if (status == null || !status.matches("SPAMD/[0-9.]+ +0 .*")) {
            throw new IOException(status == null ? "it hung up" : status);
        }
        BigDecimal score = null;
        int length = -1;
        for (String line = connection.readLine(); line != null && !line.isEmpty(); line = connection.readLine()) {
            Matcher found = SCORE.matcher(line);
            if (found.matches()) {
                score = new BigDecimal(found.group(1)).multiply(scale);
            } else if (line.matches("(?i)Content-length: [0-9]{1,9}")) {
                length = Integer.parseInt(line.substring(line.indexOf(' ') + 1));
            }
        }
        String body = requireNonNullElse(connection.readLine(), "");
        if (score == null || body.length() != length) {
            throw new IOException("its answer is incomplete");
        }
        List<String> symbols = body.isEmpty() ? List.of() : List.of(body.split(",", -1));
        if (symbols.contains("SLUICE_FAILED")) {
            throw new IOException("its Sluice plugin could not load the recipient's preferences");
        }
        if (symbols.contains("SLUICE_ALLOW") || symbols.contains("SLUICE_BLOCK")) {
            throw new IOException(
                    "its score holds a list decision; remove sluice-verdict.cf from a spamd that the filter uses");
        }
        Checks checks = new Checks(
                Result.among(symbols, SPF),
                Result.of(symbols.contains("DMARC_PASS"), !Collections.disjoint(symbols, DMARC_FAILURES)));
        return Scan.scored(score, symbols, checks);
    }
}
