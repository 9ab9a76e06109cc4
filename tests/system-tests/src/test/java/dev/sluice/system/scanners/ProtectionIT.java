package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.GuardedHost.BLOCKED;
import static dev.sluice.system.scanners.GuardedHost.attaching;
import static dev.sluice.system.scanners.MailHost.SENDER;
import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.system.scanners.MailHost.spammy;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Viruses, attachments and refusal, with a real Postfix, clamd and OpenDKIM. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class ProtectionIT {
    private final GuardedHost guarded = GuardedHost.shared();
    private final MailHost host = guarded.host;
    private final Dovecot dovecot = host.dovecot;
    private Tenant t;
    private String domain;

    @BeforeEach
    void addTenant() throws IOException {
        t = host.tenant();
        domain = "domain:" + t.domain();
    }

    @Test
    void aVirusIsRefusedWhateverAnAllowEntrySays() throws IOException {
        host.allow(t.ann(), SENDER);
        assertThat(guarded.send(SENDER, attaching("a.bin", Clamd.VIRUS), t.ann()))
                .startsWith("550 5.7.1")
                .contains(Clamd.NAME);
        assertThatObject(host.logged(t.ann()))
                .extracting(record -> record.at("/action/type").asText() + " "
                        + record.path("via").asText())
                .isEqualTo("reject milter");
    }

    @Test
    void aVirusThatTheMilterMustAcceptIsHeldAndOnlyTheProviderReleasesIt() throws IOException {
        assertThat(guarded.send(SENDER, attaching("a.bin", Clamd.VIRUS), t.ann(), t.at("postmaster")))
                .startsWith("250");
        String item = "/quarantine/" + host.kept(t.ann(), 1).path("id").asText();
        Caller reseller = host.admin.newKey("account:" + t.accountId(), "admin");
        reseller.api("GET", item + "/content").expect(200);
        reseller.api("GET", item + "/raw").expect(403);
        reseller.api("POST", item + "/release").expect(403);
        host.admin.api("POST", item + "/release").expect(200);
        dovecot.only(t.ann(), "INBOX");
    }

    @Test
    void mailWaitsForClamd() throws IOException {
        guarded.clamd.signalAll("STOP");
        try {
            assertThat(Smtp.send(guarded.postfix.port, SENDER, List.of(t.ann()), attaching("a.bin", Clamd.VIRUS)))
                    .startsWith("250");
            eventually(() -> assertThat(guarded.postfix.queue()).contains("clamd"));
            eventually(() -> assertThat(host.admin.api("GET", "/health").text()).contains("Start clamd"));
        } finally {
            guarded.clamd.signalAll("CONT");
        }
        assertThat(host.kept(t.ann(), 1).at("/reason/rule").asText()).isEqualTo("virus");
    }

    @Test
    void aMessageThatIsTooLargeForClamdPassesAndIsMarked() throws IOException {
        guarded.send(SENDER, attaching("a.bin", "x".repeat(3 << 20)), t.ann());
        dovecot.only(t.ann(), "INBOX");
        assertThat(host.logged(t.ann()).path("symbols").toString()).contains("UNCHECKED");
    }

    @Test
    void aForbiddenAttachmentIsHeldForThoseWhoseRulesForbidIt() throws IOException {
        host.rules("attachment-rules", domain, Map.of("block", List.of("exe")));
        host.rules("attachment-rules", "mailbox:" + t.bob(), Map.of("block", List.of()));
        guarded.send(SENDER, attaching("Invoice.EXE.", "MZ"), t.at("team"));
        dovecot.only(t.bob(), "INBOX");
        JsonNode item = host.kept(t.ann(), 1);
        assertThat(item.at("/reason/rule").asText()).isEqualTo("attachment");
        String release = "/quarantine/" + item.path("id").asText() + "/release";
        host.admin.newKey("mailbox:" + t.ann(), "admin").api("POST", release).expect(403);
        host.admin.newKey(domain, "write").api("POST", release).expect(200);
        dovecot.only(t.ann(), "INBOX");
    }

    @Test
    void spamIsRefusedOnlyIfEveryRecipientRefusesItAndIsScannedOnce() throws IOException {
        host.rules("discard", "mailbox:" + t.ann(), Map.of("fromScore", 8, "refuse", true));
        assertThat(guarded.send(SENDER, spammy(), t.ann())).startsWith("550 5.7.1");
        double scans = MailHost.scans(guarded.node);
        double checks = guarded.node.metric("sluice_edge_filter_virus_checks_total");
        assertThat(guarded.send(SENDER, spammy(), t.ann(), t.bob())).startsWith("250");
        assertThat(guarded.dkim.verify(dovecot.only(t.bob(), "Spam"))).contains("succeeded");
        assertThat(host.kept(t.ann(), 1).path("state").asText()).isEqualTo("discarded");
        assertThat(MailHost.scans(guarded.node) - scans).isEqualTo(1);
        assertThat(guarded.node.metric("sluice_edge_filter_virus_checks_total") - checks)
                .isEqualTo(1);
    }

    @Test
    void anAddressThatTheDirectoryDoesNotKnowIsNeverRefusedByARule() throws IOException {
        host.rules("discard", domain, Map.of("blocked", true, "refuse", true));
        host.allow(t.bob(), BLOCKED);
        assertThat(guarded.send(BLOCKED, message(BLOCKED), t.ann())).startsWith("550");
        assertThat(guarded.send(BLOCKED, message(BLOCKED), t.at("team"))).startsWith("250");
        dovecot.only(t.bob(), "INBOX");
    }

    @Test
    void aMilterThatDoesNotAnswerAccepts() throws IOException {
        host.rules("discard", domain, Map.of("blocked", true, "refuse", true));
        guarded.node.pause();
        try {
            assertThat(Smtp.send(guarded.postfix.port, BLOCKED, List.of(t.ann()), message(BLOCKED)))
                    .startsWith("250");
        } finally {
            guarded.node.resume();
        }
        host.kept(t.ann(), 1);
    }

    @Test
    void anObservedDomainGetsAllItsMailAndOnlyTheProviderSetsThat() throws IOException {
        host.admin
                .newKey(domain, "admin")
                .api("PATCH", "/handling/" + domain, Map.of("observe", true))
                .expect(403);
        host.admin.awaitLive(host.admin
                .api("PATCH", "/handling/" + domain, Map.of("observe", true))
                .expect(200));
        host.settings(t, "", "", Map.of("rsEmail.spamHandling", "delete"));
        assertThat(guarded.send(BLOCKED, attaching("a.bin", Clamd.VIRUS), t.ann()))
                .startsWith("250");
        dovecot.only(t.ann(), "INBOX");
        assertThatObject(host.logged(t.ann()))
                .matches(record -> record.path("observed").asBoolean()
                        && record.at("/reason/rule").asText().equals("virus"));
    }

    @Test
    void aDomainThatIsNotInTheDirectoryGetsTheProvidersPolicyAndIsNamed() throws IOException {
        String user = "eve@" + Tenant.unique() + ".example";
        dovecot.addUsers(List.of(user));
        guarded.send(SENDER, spammy(), user);
        dovecot.only(user, "Spam");
        guarded.send(SENDER, attaching("a.bin", Clamd.VIRUS), user);
        eventually(() ->
                assertThat(host.admin.api("GET", "/quarantine?limit=10").text()).contains(user));
        eventually(() -> assertThat(host.admin.api("GET", "/health").text()).contains(user.substring("eve@".length())));
    }

    @Test
    void quarantineAndAttachmentRulesHaveHistoryAndUndo() {
        for (String route : List.of("quarantine-rules", "attachment-rules")) {
            Reply change = host.admin
                    .api(
                            "PUT",
                            "/" + route + "/" + domain,
                            route.startsWith("q") ? Map.of("spam", true) : Map.of("block", List.of("exe")))
                    .expect(200);
            eventually(() -> assertThat(
                            host.admin.api("GET", "/changes?scope=" + domain).text())
                    .contains(route));
            host.admin.api("POST", "/changes/" + change.change() + "/undo").expect(200);
            assertThat(host.admin
                            .api("GET", "/" + route + "/" + domain)
                            .json()
                            .path("own")
                            .asBoolean())
                    .isFalse();
        }
    }
}
