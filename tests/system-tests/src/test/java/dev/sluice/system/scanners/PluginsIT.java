package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.send;
import static dev.sluice.system.scanners.MailHost.spammy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The plugins, for hosts that keep their own mail flow. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class PluginsIT {
    private final MailHost host = MailHost.shared();

    @Test
    void spamAssassinGivesSluicesVerdict() throws IOException {
        Tenant t = host.tenant();
        host.allow(t.ann(), "*@shop.example");
        host.tolerance(t.bobId(), 100, 900, "subject", "[?]");
        host.prefer(t.at("cat"), "rewrite_header", "Subject [#1 \\# Skräp]");
        host.prefer(t.at("dan"), "required_hits", "-50");
        host.allowVerified(t.at("fay"), MailHost.SENDER);
        host.allow(t.at("gus"), "*@" + t.domain());
        try (Spamd spamd = new Spamd(host.edge.url(), true)) {
            String envelope = "Return-Path: <" + MailHost.SENDER + ">\r\n";
            assertThat(spamd.process(t.at("fay"), envelope + spammy("X-Test-Genuine: yes")))
                    .contains("rule=allow_entry");
            assertThat(spamd.process(t.at("fay"), envelope + spammy())).contains("rule=score");
            assertThat(spamd.process(t.at("gus"), MailHost.message(t.ann(), "X-Test-Softfail: yes")))
                    .contains("rule=score");
            assertThat(spamd.process(t.ann(), spammy()))
                    .contains("Spam: False", "SLUICE_ALLOW", "X-Spam-Sluice: clean; action=deliver; rule=allow_entry");
            assertThat(spamd.process(t.ann(), spammy("X-Test-Forged: yes"))).contains("X-Spam-Flag: YES");
            assertThat(spamd.process(t.bob(), spammy())).contains("Spam: False", "X-Spam-Sluice: possible_spam");
            assertThat(spamd.process(t.at("cat"), MailHost.message("ads@spam.example")))
                    .contains("X-Spam-Flag: YES", "SLUICE_BLOCK", "Subject: [#1 \\# Skräp] Our new catalogue");
            assertThat(spamd.process(t.at("dan"), MailHost.message(MailHost.SENDER)))
                    .contains("X-Spam-Flag: YES", "rule=score", "Subject: Our new catalogue");
            assertThat(spamd.process("ann@elsewhere.test", spammy()))
                    .contains("X-Spam-Flag: YES", "X-Spam-Sluice: none");
            spamd.setToken("wrong");
            assertThat(spamd.process(t.ann(), spammy())).contains("SLUICE_FAILED", "X-Spam-Sluice: failed");
        }
    }

    @Test
    void rspamdTakesTheMildestOfTheRecipientsVerdicts() throws IOException {
        Tenant t = host.tenant("cat", "dan", "eve", "fay");
        host.allow(t.ann(), "*@shop.example");
        host.tolerance(t.bobId(), 100, 900, "subject", "[100% spam?]");
        host.tolerance(t.addUser(Map.of("name", "eve")), 100, 900, "header", "maybe");
        host.settings(t, "rs", "cat", Map.of("rsEmail.spamHandling", "delete"));
        host.allow(t.at("fay"), "*@" + t.domain());
        try (Postfix postfix =
                Postfix.with(host.dovecot, "smtpd_milters = inet:127.0.0.1:" + host.rspamd.milterPort + "\n")) {
            send(postfix, MailHost.message(t.ann(), "X-Test-Spammy: yes", "X-Test-Softfail: yes"), t.at("fay"));
            host.dovecot.only(t.at("fay"), "Spam");
            send(postfix, spammy("X-Sluice-Action: to_folder"), t.at("cat"), t.ann());
            assertThat(host.dovecot.only(t.at("cat"), "INBOX")).contains("X-Sluice-Action: deliver");
            send(postfix, spammy(), t.bob());
            assertThat(host.dovecot.only(t.bob(), "INBOX")).contains("Subject: [100% spam?] Our new catalogue");
            send(postfix, spammy(), t.at("eve"));
            assertThat(host.dovecot.only(t.at("eve"), "INBOX")).contains("X-Sluice-Possible-Spam: maybe");
            send(postfix, MailHost.message("ads@spam.example"), t.at("dan"));
            host.dovecot.only(t.at("dan"), "Spam");
            assertThat(Smtp.send(postfix.port, MailHost.SENDER, List.of(t.ann()), spammy("X-Test-Force: reject")))
                    .startsWith("5");
            host.edge.stop();
            try {
                assertThat(Smtp.send(postfix.port, MailHost.SENDER, List.of(t.ann()), spammy()))
                        .startsWith("451");
            } finally {
                host.edge.start();
            }
        }
    }

    @Test
    void theExampleSubscriberNeedsOnlyAStockKafkaClient() throws IOException {
        Tenant t = host.tenant();
        host.tolerance(t.annId(), 123, 456, "subject", "[?]");
        String libraries = Stream.of(
                        System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"))
                                .split(":"))
                .filter(jar -> jar.matches(
                        ".*/(kafka-clients|slf4j-api|lz4-java|jackson-(core|databind|annotations))-[0-9.]*jar"))
                .collect(Collectors.joining(":"));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String source = Deployment.ROOT
                .resolve("deploy/scanners/subscriber/Subscriber.java")
                .toString();
        assertThat(Program.succeed(
                        java,
                        "-cp",
                        libraries,
                        source,
                        host.deployment.servers().broker().servers(),
                        t.ann()))
                .contains("\"min\":123,\"max\":456");
    }
}
