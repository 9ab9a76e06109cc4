package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.GuardedHost.BLOCKED;
import static dev.sluice.system.scanners.MailHost.SENDER;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** People's corrections change what real Bayes stores say of the same message. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class LearningIT {
    private static final String OFFER =
            "Cheap lottery watches await lucky winners, claim your jackpot bonus prize tonight before tickets vanish forever.";
    private static final String MINUTES =
            "Yesterday the committee reviewed quarterly budgets, approved roof repairs, and postponed electing another treasurer.";
    private final MailHost host = MailHost.shared();

    @Test
    void aMoveIntoTheSpamFolderAndAReleaseTeachSpamAssassin() throws IOException {
        Postfix.Ports ports = new Postfix.Ports();
        Spamd spamd = new Spamd(
                host.deployment.edge().url(),
                false,
                1,
                "bayes_min_ham_num 1\nbayes_min_spam_num 1\nbayes_auto_learn 0\n");
        Running node = host.holdingNode(
                ports, Map.of("SLUICE_EDGE_SCANNER_URL", spamd.url(), "SLUICE_EDGE_LEARN", "everyone"));
        host.dovecot.reportMovesTo(node);
        Tenant t = host.tenant();
        host.rules("quarantine-rules", "domain:" + t.domain(), Map.of("spam", true));
        try (Postfix postfix =
                Postfix.before(host.dovecot).listening().install(ports).start()) {
            Smtp.send(postfix.port, BLOCKED, List.of(t.bob()), saying(MINUTES));
            host.release(host.kept(t.bob(), 1));
            MailHost.send(postfix, saying(OFFER), t.ann());
            double before = host.logged(t.ann()).path("score").asDouble();
            host.dovecot.only(t.ann(), "INBOX");

            host.dovecot.imap(
                    t.ann(),
                    "CREATE Unwanted",
                    "CREATE Unwanted.Old",
                    "CREATE Trash",
                    "APPEND Unwanted {8+}\r\nX: y\r\n\r\n",
                    "SELECT Unwanted",
                    "COPY 1 Trash",
                    "MOVE 1 Unwanted.Old",
                    "SELECT Unwanted.Old",
                    "MOVE 1 Unwanted",
                    "SELECT INBOX",
                    "MOVE 1 Unwanted");
            eventually(() ->
                    assertThat(host.logged(t.ann()).path("feedback").asText()).isEqualTo("spam"));
            eventually(() -> assertThat(host.dovecot.lessons())
                    .containsExactly("The message log was told. The scanner has learnt it."));
            eventually(
                    () -> assertThat(node.metric("sluice_edge_lessons_total")).isEqualTo(2));
            eventually(() -> assertThat(host.admin
                            .api("GET", "/statistics?scope=domain:" + t.domain())
                            .text())
                    .contains("\"missedSpam\":1", "\"falseAlarms\":1"));

            MailHost.send(postfix, saying(OFFER), t.ann());
            eventually(() ->
                    assertThat(host.logged(t.ann()).path("score").asDouble()).isGreaterThan(before + 1));

            node.pause();
            try {
                host.dovecot.imap(t.ann(), "SELECT Unwanted", "MOVE 2 INBOX");
            } finally {
                node.resume();
            }
            eventually(() -> assertThat(host.dovecot.lessons()).hasSize(2));
        }
    }

    @Test
    void rspamdLearnsFromAdminsAloneAndWithinTheDailyLimit() throws IOException {
        LearningRspamd rspamd = new LearningRspamd();
        Sink sink = new Sink();
        Postfix.Ports ports = new Postfix.Ports(FreePorts.one(), sink.port(), sink.port());
        Running node = host.holdingNode(
                ports,
                Map.of(
                        "SLUICE_EDGE_SCANNER_URL",
                        "rspamd://127.0.0.1:" + rspamd.port,
                        "SLUICE_EDGE_LEARN",
                        "admins",
                        "SLUICE_EDGE_LEARN_PER_DAY",
                        "4",
                        "SLUICE_EDGE_LEARN_RSPAMD_PORT",
                        String.valueOf(rspamd.controllerPort),
                        "SLUICE_EDGE_LEARN_RSPAMD_PASSWORD",
                        "teach"));
        Tenant t = host.tenant();
        Smtp.deliver(ports.filter(), List.of(t.ann()), saying(OFFER));
        assertThat(host.logged(t.ann()).path("score").asDouble()).isZero();

        assertThat(lesson(node, t, "spam&byOwner=true", OFFER)).isEqualTo("not_allowed");
        // Rspamd trusts no word that it has seen only once.
        for (String ending : List.of(" Today.", " Tomorrow.")) {
            assertThat(List.of(lesson(node, t, "spam", OFFER + ending), lesson(node, t, "ham", MINUTES + ending)))
                    .containsOnly("taught");
        }
        assertThat(lesson(node, t, "ham", OFFER)).isEqualTo("over_limit");
        Smtp.deliver(ports.filter(), List.of(t.bob()), saying(OFFER));
        assertThatObject(host.logged(t.bob()))
                .matches(record -> record.path("score").asDouble() > 0
                        && record.path("symbols").toString().contains("BAYES_SPAM"));
    }

    private static String lesson(Running node, Tenant t, String is, String text) {
        return Http.send(
                        "POST",
                        node.url() + "/v1/feedback?recipient=" + t.ann() + "&is=" + is,
                        saying(text),
                        Map.of("Authorization", "Bearer " + Deployment.EDGE_TOKEN))
                .expect(200)
                .json()
                .path("lesson")
                .asText();
    }

    private static String saying(String text) {
        return MailHost.message(SENDER).replaceFirst("(?s)\r\n\r\n.*", "\r\n\r\n" + text + "\r\n");
    }
}
