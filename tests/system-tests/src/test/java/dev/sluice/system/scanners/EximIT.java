package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Mail through Exim, the content filter and spamd into Dovecot. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class EximIT {
    private static final MailHost HOST = MailHost.shared();
    private static Running node;
    private static Exim exim;

    @BeforeAll
    static void start() throws IOException {
        Postfix.Ports ports = new Postfix.Ports();
        node = HOST.node(MailHost.filter(ports, Map.of("SLUICE_EDGE_SCANNER_URL", HOST.spamd.url())));
        exim = new Exim(HOST.dovecot, ports);
    }

    @AfterAll
    static void stop() {
        exim.close();
    }

    @Test
    void oneMessageEndsInEachRecipientsOwnWayAfterOneScan() throws IOException {
        EachTheirOwnWay recipients = new EachTheirOwnWay(HOST);
        double before = MailHost.scans(node);
        recipients.sendTo(exim.port);
        eventually(() -> assertThat(exim.queue()).isEmpty());
        recipients.assertEachEndedTheirOwnWay();
        assertThat(MailHost.scans(node) - before).isEqualTo(1);
    }

    @Test
    void theClientIsTheOneThatEximSawWhateverItsGreetingSays() throws IOException {
        Tenant t = HOST.tenant();
        t.add("ipsafelist", "192.0.2.7");
        HOST.admin.awaitLive(t.add("ipblacklist", "127.0.0.3"));
        try (Smtp smtp = new Smtp(exim.port, "127.0.0.3")) {
            smtp.say("EHLO [192.0.2.7]");
            smtp.say("XFORWARD ADDR=192.0.2.7");
            smtp.say("MAIL FROM:<" + MailHost.SENDER + ">");
            smtp.say("RCPT TO:<" + t.ann() + ">");
            assertThat(smtp.data(message(MailHost.SENDER, "Received: from x ([192.0.2.7])")))
                    .startsWith("250");
        }
        assertThat(HOST.dovecot.only(t.ann(), "Spam")).contains("pattern=127.0.0.3");
    }

    @Test
    void aForgedHeaderFromAnUnfilteredPortNeverReachesSieve() throws IOException {
        Tenant t = HOST.tenant();
        String forged = message(MailHost.SENDER, "X-Sluice-Action: to_folder");
        assertThat(Smtp.send(exim.unfilteredPort, MailHost.SENDER, List.of(t.ann()), forged))
                .startsWith("250");
        assertThat(HOST.dovecot.only(t.ann(), "INBOX")).doesNotContain("X-Sluice");
    }

    @Test
    void aFilterThatWasDownIsTriedAgainAfterASecond() throws IOException {
        assertThat(exim.retryRule("127.0.0.1")).contains("F,2h,1s");
        assertThat(exim.retryRule("mx.else.example")).contains("F,2h,15m");
    }

    @Test
    void filteredMailComesBackWhileOtherClientsHoldAllTheirConnections() throws IOException {
        Tenant t = HOST.tenant();
        List<Smtp> held = new ArrayList<>();
        try {
            do {
                held.add(new Smtp(exim.port, "127.0.0.4"));
            } while (held.get(held.size() - 1).greeting.startsWith("220"));
            Smtp first = held.get(0);
            first.say("EHLO mail.shop.example");
            first.say("MAIL FROM:<" + MailHost.SENDER + ">");
            first.say("RCPT TO:<" + t.ann() + ">");
            first.data(message(MailHost.SENDER));
            HOST.dovecot.only(t.ann(), "INBOX");
        } finally {
            for (Smtp smtp : held) {
                smtp.close();
            }
        }
        eventually(() -> {
            try (Smtp next = new Smtp(exim.port, "127.0.0.4")) {
                assertThat(next.greeting).startsWith("220");
            }
        });
    }
}
