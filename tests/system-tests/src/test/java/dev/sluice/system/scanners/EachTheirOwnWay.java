package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.BODY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Seven recipients whose settings, made through the three APIs, each give one spammy message another end. */
final class EachTheirOwnWay {
    private final Dovecot dovecot;
    private final Tenant t;

    EachTheirOwnWay(MailHost host) throws IOException {
        dovecot = host.dovecot;
        t = host.tenant("cat", "dan", "eve", "fay", "gus", "junk", "quarantine");
        host.allow(t.ann(), "*@shop.example");
        host.tolerance(t.bobId(), 100, 900, "subject", "[Möjlig]");
        host.tolerance(t.addUser(Map.of("name", "cat")), 100, 900, "header", "maybe");
        host.settings(t, "rs", "eve", Map.of("rsEmail.spamHandling", "delete"));
        host.settings(
                t,
                "rs",
                "fay",
                Map.of("rsEmail.spamHandling", "toAddress", "rsEmail.spamForwardingAddress", t.at("junk")));
        t.addUser(Map.of("name", "quarantine"));
        host.settings(t, "ex", "gus", Map.of("sendToDomainQuarantine", "true"));
    }

    void sendTo(int port) throws IOException {
        List<String> all = Stream.of("ann", "bob", "cat", "dan", "eve", "fay", "gus")
                .map(t::at)
                .toList();
        assertThat(Smtp.send(port, MailHost.SENDER, all, MailHost.spammy("X-Sluice-Action: quarantine")))
                .startsWith("250");
    }

    /** Call it once the queue is empty. */
    void assertEachEndedTheirOwnWay() throws IOException {
        assertThat(dovecot.only(t.ann(), "INBOX"))
                .contains("rule=allow_entry", "\nSubject: Our new catalogue\n")
                .doesNotContain("quarantine")
                .endsWith(BODY);
        assertThat(dovecot.only(t.bob(), "INBOX"))
                .contains("\nSubject: =?UTF-8?B?W03DtmpsaWdd?=\n Our new catalogue\n")
                .endsWith(BODY);
        assertThat(dovecot.only(t.at("cat"), "INBOX"))
                .contains("\nX-Sluice-Possible-Spam: maybe\n", "\nSubject: Our new catalogue\n");
        assertThat(dovecot.only(t.at("dan"), "Spam")).contains("rule=score").endsWith(BODY);
        assertThat(dovecot.only(t.at("junk"), "INBOX"))
                .startsWith("Return-Path: <>")
                .contains("X-Sluice-Recipient: " + t.at("fay"));
        assertThat(dovecot.only(t.at("quarantine"), "Quarantine")).contains("X-Sluice-Recipient: " + t.at("gus"));
        for (String name : List.of("eve", "fay", "gus")) {
            assertThat(dovecot.folder.resolve("mail").resolve(t.at(name))).doesNotExist();
        }
    }
}
