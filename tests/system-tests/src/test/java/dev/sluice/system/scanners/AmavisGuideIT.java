package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.GuardedHost.attaching;
import static dev.sluice.system.scanners.MailHost.SENDER;
import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.system.benchmark.peers.Amavis;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Follows docs/amavis.md on a host that starts with Amavis, and sends the same mail after each step. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class AmavisGuideIT {
    private static final String GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X\r\n";
    private static final Map<String, String> WITH_AMAVIS =
            Map.of("clean", "inbox", "spam", "marked", "kill", "stopped", "virus", "stopped", "banned", "stopped");
    private final GuardedHost guarded = GuardedHost.shared();
    private final MailHost host = guarded.host;
    private final Postfix.Ports ports = new Postfix.Ports();
    private final int milter = FreePorts.one();
    private Postfix postfix;
    private Tenant t;

    @Test
    void aHostObservesThenReplacesAmavisWithTheSameResultsAndCanGoBack() throws IOException {
        t = host.tenant();
        try (Amavis amavis = new Amavis(1, Amavis.checking(guarded.clamd.socket()) + """
        @bypass_banned_checks_maps = (); $bypass_decode_parts = 0; $path = '/usr/bin';
        $banned_filename_re = new_RE(qr'.\\.(exe|vbs|pif|scr)$'i);
        ($sa_tag2_level_deflt, $sa_kill_level_deflt) = (5, 50);
        @score_sender_maps = ({'.' => [{'offers@shop.example' => 10}]});
        $final_spam_destiny = $final_virus_destiny = $final_banned_destiny = D_DISCARD;
        """);
                Postfix started = amavis.filter(Postfix.before(host.dovecot)).start()) {
            postfix = started;
            String original = postfix.postconf("-n") + postfix.postconf("-M");
            assertThat(results("before")).isEqualTo(WITH_AMAVIS);

            // The settings, and a node.
            host.admin.awaitLive(host.admin
                    .api("PATCH", "/handling/domain:" + t.domain(), Map.of("observe", true))
                    .expect(200));
            migrate(amavis);
            host.holdingNode(
                    ports,
                    Map.of(
                            "SLUICE_EDGE_SCANNER_URL",
                            host.spamd.url(),
                            "SLUICE_EDGE_CLAMD_URL",
                            guarded.clamd.url(),
                            "SLUICE_EDGE_MILTER_PORT",
                            String.valueOf(milter)));

            // Behind Amavis, observing.
            install("127.0.0.1:" + amavis.returnPort);
            assertThat(results("observed")).isEqualTo(WITH_AMAVIS);
            eventually(() -> assertThat(host.admin
                            .api("GET", "/messages?scope=domain:" + t.domain())
                            .json()
                            .findValuesAsText("verdict"))
                    .containsExactlyInAnyOrder("clean", "spam"));

            // In its place.
            host.admin.awaitLive(host.admin
                    .api("PATCH", "/handling/domain:" + t.domain(), Map.of("observe", false))
                    .expect(200));
            postfix.sluice("uninstall").succeeded();
            install(postfix.service(), "--replace-filter", "--milter", "127.0.0.1:" + milter);
            postfix.sluice("check", "--service", postfix.service()).succeeded();
            amavis.signalAll("STOP");
            try {
                assertThat(results("alone")).isEqualTo(WITH_AMAVIS);
            } finally {
                amavis.signalAll("CONT");
            }
            assertThat(host.kept(t.ann(), 1).at("/reason/rule").asText()).isEqualTo("attachment");

            // And back.
            postfix.sluice("uninstall").succeeded();
            postfix.restart();
            assertThat(postfix.postconf("-n") + postfix.postconf("-M")).isEqualTo(original);
            assertThat(results("back")).isEqualTo(WITH_AMAVIS);
        }
    }

    private void migrate(Amavis amavis) throws IOException {
        Launched.Outcome migrated = Launched.run(
                Map.of("SLUICE_URL", host.gateway(), "SLUICE_KEY", Deployment.ADMIN_KEY),
                "migrate",
                "amavis",
                "--config",
                amavis.config().toString(),
                "--account",
                String.valueOf(t.accountId()),
                "--threshold",
                "5",
                "--upper-threshold",
                "50",
                "--kill-level",
                "refuse",
                "--apply");
        assertThat(migrated.status()).as(migrated.output()).isZero();
    }

    private void install(String service, String... options) throws IOException {
        postfix.installOn(service, ports, options).restart();
    }

    /** What Ann gets of five kinds of mail. */
    private Map<String, String> results(String step) throws IOException {
        Map<String, String> mail = Map.of(
                "clean",
                message(SENDER),
                "spam",
                "X-Test-Spammy: yes\r\n" + message("offers@shop.example"),
                "kill",
                message(SENDER) + GTUBE,
                "virus",
                attaching("a.bin", Clamd.VIRUS),
                "banned",
                attaching("invoice.exe", "MZ"));
        for (Map.Entry<String, String> each : mail.entrySet()) {
            Smtp.send(
                    postfix.port,
                    each.getKey().equals("spam") ? "offers@shop.example" : SENDER,
                    List.of(t.ann()),
                    each.getValue().replace("Our new catalogue", each.getKey() + " " + step));
        }
        eventually(() -> assertThat(postfix.queue()).isEmpty());
        Map<String, String> results = new HashMap<>();
        mail.keySet().forEach(kind -> results.put(kind, "stopped"));
        for (String folder : List.of("INBOX", "Spam")) {
            for (String copy : host.dovecot.messages(t.ann(), folder)) {
                mail.keySet().stream()
                        .filter(kind -> copy.contains(kind + " " + step))
                        .forEach(kind -> results.put(kind, copy.contains("X-Spam-Flag: YES") ? "marked" : "inbox"));
            }
        }
        return results;
    }
}
