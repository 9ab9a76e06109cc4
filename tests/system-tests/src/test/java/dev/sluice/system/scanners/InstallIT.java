package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.MailHost.message;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** {@code sluice postfix install}, {@code check} and {@code uninstall} on hosts with a history. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class InstallIT {
    private static final Path RELEASED_SNIPPETS = Path.of("src/test/resources/postfix-0.1.0");
    private static final String BLOCKED = "ads@spam.example";

    private final MailHost host = MailHost.shared();
    private final Dovecot dovecot = host.dovecot;

    @Test
    void postscreenAChrootAMilterAndTheHostsRestrictionsAllStay() throws IOException {
        Tenant t = host.tenant();
        String policyPort = "127.0.0.1:" + host.edge.environment().get("SLUICE_EDGE_POLICY_PORT");
        try (Postfix postfix = Postfix.before(dovecot)) {
            postfix.main("""
                        postscreen_greet_wait = 1s
                        postscreen_cache_map =
                        recipient_delimiter = -
                        smtpd_milters = inet:127.0.0.1:%d
                        smtpd_recipient_restrictions =
                            check_recipient_access inline:{ %s=REJECT },
                            permit
                        """.formatted(host.rspamd.milterPort, t.bob()))
                    .master(postfix.service() + " inet n - y - 1 postscreen\nsmtpd pass - - y - - smtpd\n")
                    .master("  -o { smtpd_banner = mx.host.test with a history }\n");
            String before = settings(postfix.config);
            postfix.install(host.listsOnly(), "--policy", policyPort).start();

            assertThat(postfix.postconf("-M", postfix.service() + "/inet")).contains(" y ", "postscreen");
            assertThat(postfix.sluice("check").succeeded()).contains("the policy port " + policyPort + " answers");
            try (Smtp smtp = new Smtp(postfix.port)) {
                assertThat(smtp.greeting).endsWith("with a history");
                smtp.say("EHLO mail.spam.example");
                smtp.say("MAIL FROM:<" + BLOCKED + ">");
                assertThat(smtp.say("RCPT TO:<" + t.ann() + ">")).contains("does not accept mail from this sender");
                smtp.say("RSET");
                smtp.say("MAIL FROM:<" + MailHost.SENDER + ">");
                assertThat(smtp.say("RCPT TO:<" + t.bob() + ">")).contains("Access denied");
                smtp.say("RCPT TO:<" + t.ann() + ">");
                assertThat(smtp.data(message(MailHost.SENDER, "X-Test-Force: reject")))
                        .startsWith("5");
            }
            MailHost.send(postfix, message(BLOCKED), t.ann());
            assertThat(dovecot.only(t.ann(), "Spam")).contains("rule=block_entry");

            postfix.sluice("uninstall").succeeded();
            assertThat(settings(postfix.config)).isEqualTo(before);
        }
    }

    @Test
    void nothingThatIsMeantForOtherServersStallsOrChangesFilteredMail() throws IOException {
        Tenant t = host.tenant();
        t.addUser(Map.of("name", "list", "user_type", "mailing_list"));
        try (Postfix postfix = Postfix.before(dovecot)) {
            for (String protocol : List.of("smtp", "lmtp")) {
                postfix.main("""
                    *_tls_wrappermode = yes
                    *_tls_security_level = encrypt
                    *_sasl_auth_enable = yes
                    *_sasl_password_maps = static:user:secret
                    *_bind_address = 127.0.0.2
                    *_header_checks = regexp:{ {/^Subject:/ IGNORE} }
                    """.replace("*", protocol));
            }
            postfix.main("""
                        relayhost = [127.0.0.1]:%d
                        smtpd_tls_security_level = encrypt
                        smtpd_upstream_proxy_protocol = haproxy
                        smtpd_client_restrictions = reject
                        smtpd_command_filter = regexp:{ {/^HELO$$/ HELO unknown} }
                        sender_canonical_maps = inline:{ %s=SRS0@host.test }
                        sender_canonical_classes = envelope_sender
                        receive_override_options = no_address_mappings
                        enable_original_recipient = no
                        virtual_alias_maps = inline:{ %s=%s }
                        virtual_transport = store:inet:[127.0.0.1]:%d
                        """.formatted(FreePorts.one(), BLOCKED, t.at("list"), t.bob(), dovecot.port))
                    .master("store unix - - n - - lmtp -o lmtp_tls_wrappermode=no -o lmtp_tls_security_level=none")
                    .master(" -o lmtp_sasl_auth_enable=no -o lmtp_header_checks=\n")
                    .listening()
                    .master("  -o smtpd_tls_security_level=none -o smtpd_upstream_proxy_protocol=\n")
                    .master("  -o smtpd_client_restrictions=\n")
                    .install(host.listsOnly())
                    .start();
            host.admin.awaitLive(host.admin
                    .rackspace("POST", t.spam("rs", "list", "blacklist") + "/" + MailHost.SENDER)
                    .expect(200));

            assertThat(Smtp.send(postfix.port, BLOCKED, List.of(t.ann()), message(MailHost.SENDER)))
                    .startsWith("250");
            assertThat(dovecot.only(t.ann(), "Spam"))
                    .startsWith("Return-Path: <SRS0@host.test>")
                    .contains("pattern=@spam.example", "Subject: Our new catalogue");
            try (Smtp smtp = new Smtp(postfix.port)) {
                smtp.say("EHLO mail.shop.example");
                smtp.say("MAIL FROM:<" + MailHost.SENDER + ">");
                assertThat(smtp.say("RCPT TO:<" + t.at("list") + "> ORCPT=rfc822;x@else.test"))
                        .startsWith("5");
                smtp.say("RCPT TO:<" + t.at("list") + ">");
                smtp.data(message(MailHost.SENDER));
            }
            assertThat(dovecot.only(t.bob(), "Spam")).contains("scope=mailbox:" + t.at("list"));
        }
    }

    @Test
    void amavisGivesWayAndComesBackAndNoPortIsLeftWithoutAliases() throws IOException {
        Tenant t = host.tenant();
        int submission = FreePorts.one();
        try (Postfix postfix = Postfix.before(dovecot)
                .main("""
                    content_filter = smtp:[127.0.0.1]:%d
                    receive_override_options = no_address_mappings
                    virtual_alias_maps = inline:{ %s=%s }
                    """.formatted(FreePorts.one(), t.at("sales"), t.bob()))
                .listening()
                .master("127.0.0.1:%d inet n - n - - smtpd\n".formatted(submission))) {
            String before = settings(postfix.config);
            postfix.install(host.listsOnly(), "--replace-filter").start();
            assertThat(Smtp.send(submission, MailHost.SENDER, List.of(t.at("sales")), message(BLOCKED)))
                    .startsWith("250");
            dovecot.only(t.bob(), "INBOX");
            MailHost.send(postfix, message(BLOCKED), t.at("sales"));
            dovecot.only(t.bob(), "Spam");

            postfix.postconf("-M", "pickup/unix=pickup unix n - n 60 1 pickup");
            assertThat(postfix.sluice("check").output())
                    .contains("fault  pickup/unix has receive_override_options=no_address_mappings");
            postfix.postconf("-MX", "pickup/unix");
            postfix.sluice("uninstall").succeeded();
            assertThat(settings(postfix.config)).isEqualTo(before);
        }
    }

    @Test
    void aFilterIsFoundInEtcHostsAndCheckNamesReturnPortsThatRefuseIt() throws IOException {
        Tenant t = host.tenant();
        Postfix.Ports ports = host.listsOnly();
        try (Postfix postfix = Postfix.before(dovecot)
                .main("lmtp_dns_support_level = enabled\n")
                .listening()
                .install(ports)) {
            postfix.sluice("install", "--filter", "localhost:" + ports.filter()).succeeded();
            assertThat(postfix.postconf("-P")).contains("sluice-lmtp/unix/lmtp_host_lookup = native");
            Program check =
                    postfix.main("sluice_networks = localhost\n").start().sluice("check");
            assertThat(check.status()).isEqualTo(1);
            assertThat(check.output()).contains("127.0.0.1 is not in sluice_networks", "add that address");

            postfix.main("sluice_networks = 127.0.0.1\n").reload();
            MailHost.send(postfix, message(BLOCKED), t.ann());
            dovecot.only(t.ann(), "Spam");
        }
    }

    @Test
    void spamIsForwardedToAUnicodeAddressThroughAPostfixWithoutSmtputf8() throws IOException {
        Tenant t = host.tenant();
        host.settings(
                t,
                "rs",
                "ann",
                Map.of("rsEmail.spamHandling", "toAddress", "rsEmail.spamForwardingAddress", "jörg@else.example"));
        try (Postfix postfix = Postfix.before(dovecot)
                .main("smtputf8_enable = no\nvirtual_alias_maps = inline:{ @else.example=%s }\n".formatted(t.bob()))
                .listening()
                .install(host.listsOnly())
                .start()) {
            MailHost.send(postfix, message(BLOCKED), t.ann());
            assertThat(dovecot.only(t.bob(), "INBOX")).contains("X-Sluice-Recipient: " + t.ann());
        }
    }

    @Test
    void theReleasedSnippetsWorkUnchanged() throws IOException {
        Tenant t = host.tenant();
        try (Postfix postfix = Postfix.before(dovecot)
                .main("virtual_alias_maps = inline:{ %s=%s }\n".formatted(t.at("sales"), t.bob()))
                .snippets(RELEASED_SNIPPETS, host.listsOnly())
                .start()) {
            MailHost.send(postfix, message(BLOCKED), t.ann(), t.at("sales"));
            dovecot.only(t.ann(), "Spam");
            dovecot.only(t.bob(), "Spam");
        }
    }

    @Test
    void checkNamesWhatStallsTheReleasedSnippetsAndInstallFreesTheQueue() throws IOException {
        Tenant t = host.tenant();
        Postfix.Ports ports = host.listsOnly();
        try (Postfix postfix = Postfix.before(dovecot)
                .main("smtp_tls_wrappermode = yes\nrecipient_delimiter = =\n")
                .snippets(RELEASED_SNIPPETS, ports)
                .start()) {
            String before = settings(postfix.config);
            MailHost.send(postfix, message(BLOCKED), t.ann());
            eventually(() -> assertThat(postfix.queue()).contains("delay_reason"));
            Program check = postfix.sluice("check");
            assertThat(check.status()).isEqualTo(1);
            assertThat(check.output())
                    .contains(
                            "smtp_tls_wrappermode=yes", "aliases are expanded after", "SLUICE_RECIPIENT_DELIMITERS==");

            postfix.sluice("install", "--expanded-port", String.valueOf(ports.backExpanded()))
                    .succeeded();
            assertThat(postfix.sluice("check").output()).contains(ports.backExpanded() + " does not answer", "reload");
            postfix.reload();
            dovecot.only(t.ann(), "Spam");
            MailHost.send(postfix, message(BLOCKED), t.bob());
            dovecot.only(t.bob(), "Spam");

            postfix.sluice("uninstall").succeeded();
            assertThat(settings(postfix.config)).isEqualTo(before);
        }
    }

    @Test
    void checkNamesANodeAndAScannerThatDoNotAnswer() throws IOException {
        assertThat(host.withSpamd.sluice("check").succeeded())
                .contains("the scanner at " + host.spamd.url() + " scans");
        assertThat(host.withRspamd.sluice("check").succeeded()).contains(host.rspamd.url() + " scans");
        assertThat(host.withSpamd
                        .sluice("check", "--filter", "127.0.0.1:" + FreePorts.one())
                        .output())
                .contains("no edge node of this release answers", "SLUICE_EDGE_FILTER_PORT=");
        host.spamd.setToken("wrong");
        try {
            Program check = host.withSpamd.sluice("check");
            assertThat(check.status()).isEqualTo(1);
            assertThat(check.output()).contains("does not scan, so mail waits", "could not load");
        } finally {
            host.spamd.setToken(Deployment.EDGE_TOKEN);
        }
    }

    @Test
    void onDebiansOwnFilesItCanBeRepeatedAndUndoneAroundLaterChanges(@TempDir Path config) throws IOException {
        Path main = Files.copy(Path.of("/usr/share/postfix/main.cf.debian"), config.resolve("main.cf"));
        Path master = Files.copy(Path.of("/usr/share/postfix/master.cf.dist"), config.resolve("master.cf"));
        String original = Files.readString(main) + Files.readString(master);
        assertThat(Postfix.sluice(config, "install", "--dry-run").succeeded())
                .contains("+++ " + master, "+    -o content_filter=sluice-lmtp:inet:[127.0.0.1]:10025");
        assertThat(Files.readString(main) + Files.readString(master)).isEqualTo(original);

        Postfix.sluice(config, "install", "--policy", "127.0.0.1:10040").succeeded();
        assertThat(Postfix.postconf(config, "-n")).doesNotContain("warning");
        assertThat(Postfix.sluice(config, "install").succeeded()).contains("Nothing was changed");
        Postfix.sluice(config, "uninstall").succeeded();
        assertThat(Files.readString(main) + Files.readString(master)).isEqualTo(original);

        Postfix.postconf(config, "-P", "smtp/inet/smtpd_helo_required=yes");
        Postfix.postconf(config, "-e", "biff = yes");
        String changed = settings(config);
        Postfix.postconf(config, "-PX", "smtp/inet/smtpd_helo_required");
        Postfix.postconf(config, "-e", "biff = no");
        Postfix.sluice(config, "install", "--policy", "127.0.0.1:10040").succeeded();
        Postfix.postconf(config, "-P", "smtp/inet/smtpd_helo_required=yes");
        Postfix.sluice(config, "install", "--return", "127.0.0.1:20026", "--policy", "127.0.0.1:20040")
                .succeeded();
        assertThat(settings(config)).doesNotContain("10026", "10040");
        Postfix.postconf(config, "-e", "biff = yes");
        Postfix.sluice(config, "uninstall").succeeded();
        assertThat(settings(config)).isEqualTo(changed);
        assertThat(config.toFile().list()).containsExactlyInAnyOrder("main.cf", "master.cf");

        Files.writeString(main, "content_filter = amavis:[127.0.0.1]:10024\n", StandardOpenOption.APPEND);
        String withAmavis = settings(config);
        Program refused = Postfix.sluice(config, "install");
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.output()).contains("another content filter, amavis:", "--replace-filter", "--service");
        assertThat(settings(config)).isEqualTo(withAmavis);
    }

    private static String settings(Path config) throws IOException {
        return Postfix.postconf(config, "-n") + Postfix.postconf(config, "-M") + Postfix.postconf(config, "-P");
    }
}
