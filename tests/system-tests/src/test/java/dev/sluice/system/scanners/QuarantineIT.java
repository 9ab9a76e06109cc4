package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.GuardedHost.BLOCKED;
import static dev.sluice.system.scanners.MailHost.SENDER;
import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.system.scanners.MailHost.spammy;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Mail that is held from a real Postfix, and released into a real Dovecot. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class QuarantineIT {
    private final GuardedHost guarded = GuardedHost.shared();
    private final MailHost host = guarded.host;
    private final Dovecot dovecot = host.dovecot;
    private final Caller admin = host.admin;
    private Tenant t;

    @BeforeEach
    void holdSpam() throws IOException {
        t = host.tenant("dan");
        host.rules("quarantine-rules", "domain:" + t.domain(), Map.of("spam", true));
    }

    @Test
    void manyReleasesAtOnceGiveOneCopyToOneRecipientWithItsSignatureIntact() throws IOException {
        String sent = spammy("X-Sluice-Released: forged", "X-Mark: " + t.domain()) + ".\r\n..\r\nåÿ\r\n";
        guarded.send(SENDER, sent, t.ann(), t.bob());
        JsonNode item = host.kept(t.ann(), 1);
        assertThat(dovecot.messages(t.ann(), "INBOX")).isEmpty();
        assertThat(host.logged(t.ann()).at("/action/type").asText()).isEqualTo("hold");

        assertThat(IntStream.range(0, 6)
                        .parallel()
                        .mapToObj(click -> host.release(item).path("state").asText()))
                .containsOnly("released");
        host.release(item);
        guarded.drained();
        String released = dovecot.only(t.ann(), "INBOX");
        assertThat(released)
                .contains("X-Sluice-Released: " + item.path("id").asText(), "Return-Path: <" + SENDER + ">")
                .doesNotContain("forged", "X-Sluice-Action")
                .endsWith(sent.substring(sent.indexOf("From:")).replace("\r", ""));
        assertThat(guarded.dkim.verify(released)).contains("succeeded");
        assertThat(guarded.dkim.verify(released.replace("spring", "summer"))).contains("failed");
        assertThat(dovecot.messages(t.bob(), "INBOX")).isEmpty();
        assertThat(host.kept(t.bob(), 1).path("state").asText()).isEqualTo("held");
        assertThat(dovecot.messages(guarded.archive, "INBOX"))
                .noneMatch(copy -> copy.contains(t.domain() + "\n") && copy.contains("X-Sluice-Released"));
        assertThat(host.logged(t.ann()).path("feedback").asText()).isEqualTo("ham");
    }

    @Test
    void anAliasIsNotExpandedAgainAndDeliveredToMakesNoLoop() throws IOException {
        t.addUser(Map.of("name", "dan"));
        host.rules("quarantine-rules", "mailbox:" + t.bob(), Map.of("spam", false));
        guarded.send(BLOCKED, message(BLOCKED, "Delivered-To: " + t.at("dan")), t.at("dan"));
        host.release(host.kept(t.at("dan"), 1));
        guarded.drained();
        dovecot.only(t.at("dan"), "INBOX");
        dovecot.only(t.bob(), "Spam");
        assertThat(dovecot.messages(t.bob(), "INBOX")).isEmpty();
    }

    @Test
    void eximGetsTheQuarantineAndTheVirusCheckThroughTheFilter() throws IOException {
        Postfix.Ports ports = new Postfix.Ports();
        host.holdingNode(ports, Map.of("SLUICE_EDGE_CLAMD_URL", guarded.clamd.url()));
        try (Exim exim = new Exim(dovecot, ports)) {
            Smtp.send(exim.port, BLOCKED, List.of(t.ann()), message(BLOCKED));
            Smtp.send(exim.port, SENDER, List.of(t.bob()), GuardedHost.attaching("a.bin", Clamd.VIRUS));
            assertThat(host.kept(t.bob(), 1).at("/reason/rule").asText()).isEqualTo("virus");
            host.release(host.kept(t.ann(), 1));
            assertThat(dovecot.only(t.ann(), "INBOX")).contains("X-Sluice-Released");
        }
    }

    @Test
    void discardedMailIsOfferedOnceItsBlockIsUndone() throws IOException {
        host.rules("discard", "domain:" + t.domain(), Map.of("blocked", true));
        Reply block = t.add("blacklist", SENDER);
        admin.awaitLive(block);
        guarded.send(SENDER, spammy(), t.bob());
        guarded.send(SENDER, message(SENDER), t.ann());
        JsonNode item = host.kept(t.ann(), 1);
        host.kept(t.bob(), 1);
        assertThat(item.path("state").asText()).isEqualTo("discarded");
        assertThat(nowClean()).isEmpty();
        admin.awaitLive(
                admin.api("POST", "/changes/" + block.change() + "/undo").expect(200));
        assertThat(nowClean()).containsExactly(item.path("id").asText());
        host.release(item);
        dovecot.only(t.ann(), "INBOX");
    }

    @Test
    void aReleaseThatPostfixRefusesFailsWithItsReasonAndCanBeTriedAgain() throws IOException {
        guarded.send(BLOCKED, message(BLOCKED), t.ann());
        JsonNode item = host.kept(t.ann(), 1);
        String networks = guarded.postfix.postconf("-h", "sluice_networks").strip();
        guarded.postfix.postconf("-e", "sluice_networks=192.0.2.1");
        guarded.postfix.reload();
        try {
            eventually(() -> assertThat(guarded.postfix
                            .sluice("check", "--service", guarded.postfix.service())
                            .output())
                    .contains("cannot give mail back"));
            assertThatObject(host.release(item))
                    .matches(failed -> failed.path("state").asText().equals("failed") && failed.hasNonNull("failure"));
        } finally {
            guarded.postfix.postconf("-e", "sluice_networks=" + networks);
            guarded.postfix.reload();
        }
        eventually(() -> assertThat(host.release(item).path("state").asText()).isEqualTo("released"));
        dovecot.only(t.ann(), "INBOX");
    }

    @Test
    void aDigestIsNotFilteredAndItsLinkReleasesOnlyWhatAPersonChooses() throws IOException, SQLException {
        guarded.send(BLOCKED, message(BLOCKED).replace("Our new catalogue", "=?utf-8?Q?Gr=C3=BC=C3=9Fe?="), t.ann());
        host.rules("quarantine-rules", "mailbox:" + t.bob(), Map.of("spam", true, "digest", "off"));
        guarded.send(BLOCKED, message(BLOCKED), t.bob());
        String anns = host.kept(t.ann(), 1).path("id").asText();
        String bobs = host.kept(t.bob(), 1).path("id").asText();
        host.settings(t, "rs", "ann", Map.of("filterLevel", "exclusive"));
        sql("update held set digest_at = now() where account_id = ? and digest_at is not null");

        String digest = dovecot.only(t.ann(), "INBOX");
        String text = new String(
                Base64.getMimeDecoder().decode(digest.split("base64\n\n")[1].split("\n--")[0]), StandardCharsets.UTF_8);
        assertThat(text).contains("Grüße", BLOCKED);
        String ticket = text.replaceFirst("(?s).*https://sluice.example/#/digest/(\\w+).*", "$1");
        assertThat(link("items", ticket).expect(200).json().findValuesAsText("id"))
                .containsExactly(anns);
        link("items", "0" + ticket).expect(401);
        link("release", ticket).expect(400);
        link("content", ticket, bobs).expect(403);
        admin.withKey(ticket).api("GET", "/quarantine").expect(401);
        assertThat(link("release", ticket, anns, bobs).expect(200).json().findValuesAsText("state"))
                .hasSize(1);
        eventually(() -> assertThat(dovecot.messages(t.ann(), "INBOX")).hasSize(2));
        assertThat(dovecot.messages(t.bob(), "INBOX")).isEmpty();
    }

    @Test
    void expiredMailAndThatOfADeletedMailboxIsGone() throws IOException, SQLException {
        guarded.send(BLOCKED, message(BLOCKED), t.ann(), t.bob());
        String anns = "/quarantine/" + host.kept(t.ann(), 1).path("id").asText();
        String bobs = "/quarantine/" + host.kept(t.bob(), 1).path("id").asText();
        admin.api("DELETE", "/directory/scopes/mailbox:" + t.bob()).expect(204);
        eventually(() -> admin.api("GET", bobs).expect(404));
        admin.api("GET", anns + "/raw").expect(200);
        sql("update held set expires_at = now() where account_id = ?");
        admin.api("POST", anns + "/release").expect(404);
    }

    @Test
    void whatIsTooLargeOrOverTheQuotaGoesToTheSpamFolderAndShowsInTheHealth() throws IOException, SQLException {
        Smtp.deliver(
                Integer.parseInt(guarded.node.environment().get("SLUICE_EDGE_FILTER_PORT")),
                List.of(t.bob()),
                spammy() + ("x".repeat(98) + "\r\n").repeat(270_000));
        dovecot.only(t.bob(), "Spam");
        eventually(() -> assertThat(admin.api("GET", "/health").text()).contains("over 25 MiB"));

        guarded.send(BLOCKED, message(BLOCKED), t.ann());
        host.kept(t.ann(), 1);
        sql("update held set charge = 50000000, state = state where account_id = ?");
        eventually(() -> {
            guarded.send(BLOCKED, message(BLOCKED), t.ann());
            assertThat(dovecot.messages(t.ann(), "Spam")).isNotEmpty();
        });
        assertThat(guarded.node.metric("sluice_edge_quarantine_missed_total{cause=\"quota\""))
                .isPositive();
    }

    private List<String> nowClean() {
        return admin.api("GET", "/quarantine/now-clean?scope=domain:" + t.domain())
                .expect(200)
                .json()
                .findValuesAsText("id");
    }

    private Reply link(String route, String ticket, String... ids) {
        return admin.raw(
                "POST",
                "/api/v1/quarantine/digest/" + route,
                Map.of("ticket", ticket, "ids", List.of(ids)),
                Map.of("Content-Type", Http.JSON));
    }

    /** Stands in for time that passes, or for much mail. */
    private void sql(String update) throws SQLException {
        try (Connection connection = host.deployment.database(Component.TRACE).connect();
                PreparedStatement statement = connection.prepareStatement(update)) {
            statement.setLong(1, t.accountId());
            assertThat(statement.executeUpdate()).isPositive();
        }
    }
}
