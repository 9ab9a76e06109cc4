package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.BODY;
import static dev.sluice.system.scanners.MailHost.send;
import static dev.sluice.system.scanners.MailHost.spammy;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mail through Postfix, the content filter and a scanner into Dovecot, under settings made through the three APIs. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class RealMailIT {
    private final MailHost host = MailHost.shared();
    private final Dovecot dovecot = host.dovecot;

    @ParameterizedTest
    @ValueSource(strings = {"spamd", "rspamd"})
    void oneMessageEndsInEachRecipientsOwnWay(String scanner) throws IOException {
        Postfix postfix = scanner.equals("spamd") ? host.withSpamd : host.withRspamd;
        EachTheirOwnWay recipients = new EachTheirOwnWay(host);
        recipients.sendTo(postfix.port);
        eventually(() -> assertThat(postfix.queue()).isEmpty());
        recipients.assertEachEndedTheirOwnWay();
    }

    @ParameterizedTest
    @ValueSource(strings = {"spamd", "rspamd"})
    void aScannersSpfFailureWithholdsAnAllowEntryAndPostfixNamesTheClient(String scanner) throws IOException {
        Postfix postfix = scanner.equals("spamd") ? host.withSpamd : host.withRspamd;
        Tenant t = host.tenant();
        host.allow(t.ann(), MailHost.SENDER);
        host.admin.awaitLive(host.admin
                .rackspace("POST", t.spam("rs", "bob", "ipsafelist") + "/127.0.0.1")
                .expect(200));
        send(postfix, spammy("X-Test-Forged: yes"), t.ann(), t.bob());
        assertThat(dovecot.only(t.ann(), "Spam")).contains("rule=score");
        assertThat(dovecot.only(t.bob(), "INBOX")).contains("pattern=127.0.0.1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"spamd", "rspamd"})
    void onlyAnSpfPassLetsInAVerifiedSenderOrOnesOwnDomain(String scanner) throws IOException {
        Postfix postfix = scanner.equals("spamd") ? host.withSpamd : host.withRspamd;
        Tenant t = host.tenant();
        host.allowVerified(t.ann(), MailHost.SENDER);
        host.allow(t.bob(), "*@" + t.domain());
        send(postfix, spammy("X-Test-Genuine: yes"), t.ann());
        send(postfix, spammy(), t.ann());
        send(postfix, MailHost.message(t.ann(), "X-Test-Spammy: yes", "X-Test-Softfail: yes"), t.bob());
        assertThat(dovecot.only(t.ann(), "INBOX")).contains("X-Test-Genuine", "rule=allow_entry");
        assertThat(dovecot.only(t.ann(), "Spam")).contains("rule=score");
        assertThat(dovecot.only(t.bob(), "Spam")).contains("rule=score");
    }

    @Test
    void withTheEdgeNodeStoppedMailQueuesAndArrivesAfterwards() throws IOException {
        Tenant t = host.tenant();
        host.edge.stop();
        try {
            send(host.withSpamd, spammy(), t.ann());
            eventually(() -> assertThat(host.withSpamd.queue()).contains(t.ann(), "Connection refused"));
        } finally {
            host.edge.start();
        }
        assertThat(dovecot.only(t.ann(), "Spam")).endsWith(BODY);
    }

    @Test
    void mailWaitsWhileSpamdCannotLoadThePreferences() throws IOException {
        Tenant t = host.tenant();
        host.spamd.setToken("wrong");
        try {
            send(host.withSpamd, MailHost.message(MailHost.SENDER), t.ann());
            eventually(() -> assertThat(host.withSpamd.queue()).contains("could not load the recipient's preferences"));
        } finally {
            host.spamd.setToken(Deployment.EDGE_TOKEN);
        }
        assertThat(dovecot.only(t.ann(), "INBOX")).contains("X-Sluice-Result: clean");
    }

    @Test
    void spamdScansWithEachRecipientsPreferences() throws IOException {
        Tenant t = host.tenant();
        for (String user : List.of(t.ann(), t.bob())) {
            host.prefer(user, "required_hits", "1");
            host.prefer(user, "rewrite_header", "Subject #1 spam");
            host.prefer(user, "report_safe", "1");
        }
        host.prefer(t.ann(), "ok_locales", "en");
        host.prefer(t.ann(), "use_bayes", "0");
        send(
                host.withSpamd,
                MailHost.message(MailHost.SENDER).replace("Our new catalogue", "=?koi8-r?B?8NLJ18XU?="),
                t.ann(),
                t.bob());
        assertThat(dovecot.only(t.ann(), "Spam"))
                .contains("Subject: #1 spam =?koi8-r?", "CHARSET_FARAWAY_HEADER", "Content-Type: message/rfc822", BODY);
        assertThat(dovecot.only(t.bob(), "INBOX"))
                .contains("Subject: =?koi8-r?")
                .endsWith(BODY);
    }

    @Test
    void whatRspamdForcesBeatsAnAllowEntryAndItsSoftRejectWaits() throws IOException {
        Tenant t = host.tenant();
        host.allow(t.ann(), MailHost.SENDER);
        send(host.withRspamd, MailHost.message(MailHost.SENDER, "X-Test-Force: reject"), t.ann());
        assertThat(dovecot.only(t.ann(), "Spam")).contains("rule=scanner");
        assertThat(Smtp.send(
                        host.rspamdPorts.filter(),
                        MailHost.SENDER,
                        List.of(t.ann()),
                        MailHost.message(MailHost.SENDER, "X-Test-Force: soft reject")))
                .startsWith("451");

        // Far above Rspamd's own reject threshold, a score is still only a score.
        send(host.withRspamd, "X-Test-Spammy: yes\r\nFrom: a@shop.example\r\nFrom: b@shop.example\r\n\r\n", t.ann());
        assertThat(dovecot.only(t.ann(), "INBOX")).containsPattern("rule=allow_entry; score=[1-9][0-9]");
    }

    @Test
    void thePolicyPortRefusesOneRecipientAndNotTheOther() throws IOException {
        Tenant t = host.tenant();
        host.allow(t.ann(), "ads@spam.example");
        String settings = Daemon.shipped(
                        "postfix/policy.cf",
                        Map.of("10040", host.edge.environment().get("SLUICE_EDGE_POLICY_PORT")))
                + "smtpd_recipient_restrictions = permit_mynetworks, $sluice_policy\n";
        try (Postfix postfix = Postfix.with(dovecot, settings);
                Smtp smtp = new Smtp(postfix.port)) {
            smtp.say("EHLO mail.spam.example");
            smtp.say("MAIL FROM:<ads@spam.example>");
            assertThat(smtp.say("RCPT TO:<" + t.bob() + ">")).startsWith("554 5.7.1");
            assertThat(smtp.say("RCPT TO:<" + t.ann() + ">")).startsWith("250");
            assertThat(smtp.say("RCPT TO:<ann@elsewhere.test>")).contains("Relay access denied");
        }
    }
}
