package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.system.scanners.MailHost.scans;
import static dev.sluice.system.scanners.MailHost.send;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How often the filter scans, what it tells the scanners, and what it makes of their answers. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class ScansIT {
    private final MailHost host = MailHost.shared();
    private final Dovecot dovecot = host.dovecot;

    @Test
    void aMessageIsScannedOnceForEachSetOfPreferencesThatChangesTheScan() throws IOException {
        String[] names = IntStream.range(0, 18).mapToObj(n -> "user" + n).toArray(String[]::new);
        Tenant t = host.tenant(names);
        host.prefer(t.ann(), "use_bayes", "0");
        host.prefer(t.bob(), "report_safe", "1");
        List<String> all = Stream.concat(Stream.of(names), Stream.of("ann", "bob"))
                .map(t::at)
                .toList();
        double before = scans(host.edge);
        send(host.withSpamd, message(MailHost.SENDER), all.toArray(String[]::new));
        for (String user : all) {
            assertThat(dovecot.only(user, "INBOX"))
                    .contains("rule=score")
                    .doesNotContain(
                            all.stream().filter(other -> !other.equals(user)).toList());
        }
        assertThat(scans(host.edge) - before).isEqualTo(2);

        send(host.withSpamd, message("ads@spam.example"), t.ann(), t.at("user0"));
        assertThat(dovecot.only(t.at("user0"), "Spam")).contains("score=none");
        assertThat(scans(host.edge) - before).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"5, 4.", "6.5, 6.", "16.5, 15."})
    void anActionThatFollowsFromTheScoreIsNeverForcedUnderTheHostsOwnRspamdRule(String score, String points)
            throws IOException {
        Tenant t = host.tenant("ruled");
        host.settings(t, "rs", "ruled", Map.of("rsEmail.spamHandling", "delete"));
        host.allow(t.at("ruled"), MailHost.SENDER);
        send(host.withRspamd, message(MailHost.SENDER, "X-Test-Score: " + score), t.at("ruled"));
        assertThat(dovecot.only(t.at("ruled"), "INBOX")).contains("rule=allow_entry; score=" + points);
    }

    @Test
    void rspamdsRuleForOneRecipientDoesNotDecideForAnother() throws IOException {
        Tenant t = host.tenant("exempt");
        send(host.withRspamd, MailHost.spammy(), t.at("exempt"), t.ann());
        assertThat(dovecot.only(t.at("exempt"), "INBOX")).contains("rule=no_score");
        dovecot.only(t.ann(), "Spam");
    }

    @ParameterizedTest
    @CsvSource({"reject, 250, rule=scanner", "soft reject, 451, try again later"})
    void aForcedActionCountsEvenWithNoMessage(String action, String code, String text) throws IOException {
        Tenant t = host.tenant();
        String message = message(MailHost.SENDER, "X-Test-Force: " + action, "X-Test-Silently: yes");
        assertThat(Smtp.send(host.rspamdPorts.filter(), MailHost.SENDER, List.of(t.ann()), message))
                .startsWith(code)
                .contains(text);
    }

    @Test
    void aForcedHeaderYieldsToAnAllowEntryAndDiscardsNothing() throws IOException {
        Tenant t = host.tenant();
        host.settings(t, "", "", Map.of("rsEmail.spamHandling", "delete"));
        host.allow(t.ann(), MailHost.SENDER);
        send(host.withRspamd, message(MailHost.SENDER, "X-Test-Force: add header"), t.ann(), t.bob());
        assertThat(dovecot.only(t.ann(), "INBOX")).contains("rule=allow_entry");
        assertThat(dovecot.only(t.bob(), "Spam")).contains("rule=scanner");
    }

    @Test
    void bothScannersLearnTheRealEnvelopeSender() throws IOException {
        Tenant t = host.tenant();
        String forged = "Received: from x by y; Thu, 4 Mar 2027 10:00:00 +0000\r\n"
                + message(MailHost.SENDER, "X-Envelope-From: <a@else.example>", "Return-Path: <b@else.example>");
        String sender = new String("jörg@bücher.example".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        // Each scanner has a rule of 100 points for this very sender.
        for (int port : List.of(host.spamdPorts.filter(), host.rspamdPorts.filter())) {
            try (Smtp smtp = new Smtp(port)) {
                smtp.say("EHLO postfix");
                smtp.say("MAIL FROM:<" + sender + "> SMTPUTF8");
                smtp.say("RCPT TO:<" + t.ann() + ">");
                assertThat(smtp.data(forged)).containsPattern("score=(9[0-9]|10[0-5])\\b");
            }
        }
    }

    @Test
    void aSlowMessageIsDecidedWithoutAScoreButAFrozenScannerDefers() throws Exception {
        Tenant t = host.tenant();
        int port = FreePorts.one();
        try (Sink sink = new Sink()) {
            Running node = host.node(Map.of(
                    "SLUICE_EDGE_FILTER_PORT",
                    String.valueOf(port),
                    "SLUICE_EDGE_FILTER_NEXT_HOP",
                    sink.address(),
                    "SLUICE_EDGE_SCANNER_URL",
                    host.spamd.url(),
                    "SLUICE_EDGE_SCANNER_TIMEOUT",
                    "5s",
                    "SLUICE_EDGE_SCANNER_MAX_PARALLEL",
                    "1",
                    "SLUICE_EDGE_SCANNER_PER_MAILBOX",
                    "true"));
            assertThat(Smtp.deliver(port, List.of(t.ann(), t.bob()), message(MailHost.SENDER)))
                    .allMatch(reply -> reply.contains("rule=score"));
            assertThat(scans(node)).isEqualTo(2);

            Files.createFile(host.spamd.hold);
            try {
                FutureTask<List<String>> slow = new FutureTask<>(
                        () -> Smtp.deliver(port, List.of(t.ann()), message(MailHost.SENDER, "X-Test-Slow: yes")));
                new Thread(slow).start();
                eventually(() -> assertThat(node.metric("sluice_edge_filter_scans_running"))
                        .isEqualTo(1));
                // spamd has a second worker free, so only the limit keeps this one waiting.
                assertThat(Smtp.deliver(port, List.of(t.bob()), message(MailHost.SENDER))
                                .get(0))
                        .startsWith("451")
                        .contains("MAX_PARALLEL");
                assertThat(slow.get().get(0)).startsWith("250").contains("rule=no_score", "scan=gave_up");
            } finally {
                Files.delete(host.spamd.hold);
            }

            host.spamd.signalAll("STOP");
            try {
                assertThat(Smtp.deliver(port, List.of(t.ann()), message(MailHost.SENDER))
                                .get(0))
                        .startsWith("451")
                        .contains("a control scan failed too");
            } finally {
                host.spamd.signalAll("CONT");
            }
        }
    }
}
