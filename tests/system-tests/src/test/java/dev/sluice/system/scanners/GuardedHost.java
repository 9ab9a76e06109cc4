package dev.sluice.system.scanners;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** One more Postfix on the shared host, with the quarantine, clamd, and Sluice's milter after OpenDKIM. */
public final class GuardedHost {
    static final String BLOCKED = "ads@spam.example";
    private static GuardedHost shared;

    final MailHost host = MailHost.shared();
    final Clamd clamd = new Clamd();
    final OpenDkim dkim = new OpenDkim();
    final String archive = host.tenant("archive").at("archive");
    final Running node;
    final Postfix postfix = Postfix.before(host.dovecot);

    private GuardedHost() throws IOException {
        Postfix.Ports ports = new Postfix.Ports();
        int milter = FreePorts.one();
        node = host.holdingNode(
                ports,
                Map.of(
                        "SLUICE_EDGE_SCANNER_URL",
                        host.spamd.url(),
                        "SLUICE_EDGE_CLAMD_URL",
                        "unix://" + clamd.socket(),
                        "SLUICE_EDGE_CLAMD_TIMEOUT",
                        "5s",
                        "SLUICE_EDGE_FILTER_UNKNOWN_DOMAINS",
                        "provider",
                        "SLUICE_EDGE_MILTER_PORT",
                        String.valueOf(milter)));
        postfix.main("""
        virtual_alias_maps = regexp:%s
        always_bcc = %s
        smtpd_milters = %s
        message_size_limit = 30000000
        """.formatted(
                                postfix.write("aliases", "/^team@(.*)$/ ann@$1, bob@$1\n/^dan@(.*)$/ dan@$1, bob@$1\n"),
                                archive,
                                dkim.milter()))
                .listening()
                .install(ports, "--milter", "127.0.0.1:" + milter)
                .start();
    }

    public static synchronized GuardedHost shared() {
        try {
            shared = shared == null ? new GuardedHost() : shared;
            return shared;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives Postfix's reply, once the message has left its queue. */
    String send(String sender, String message, String... recipients) throws IOException {
        String reply = Smtp.send(postfix.port, sender, List.of(recipients), message);
        drained();
        return reply;
    }

    /** A tenant that holds spam, and has one such message for Ann. */
    public Tenant tenantWithHeldMessage() throws IOException {
        Tenant tenant = host.tenant();
        host.rules("quarantine-rules", "domain:" + tenant.domain(), Map.of("spam", true));
        send(BLOCKED, MailHost.message(BLOCKED), tenant.ann());
        host.kept(tenant.ann(), 1);
        return tenant;
    }

    public String gateway() {
        return host.gateway();
    }

    /** Waits for the one message of an inbox. */
    public String onlyMessageOf(String user) throws IOException {
        host.dovecot.only(user, "INBOX");
        drained();
        return host.dovecot.only(user, "INBOX");
    }

    void drained() {
        eventually(() -> assertThat(postfix.queue()).isEmpty());
    }

    /** A message with one attachment. */
    static String attaching(String name, String content) {
        return MailHost.message(MailHost.SENDER).replaceFirst("(?s)Content-Type.*", """
        Content-Type: multipart/mixed; boundary=b

        --b

        Please see the attachment.
        --b
        Content-Type: application/octet-stream; name="%s"
        Content-Transfer-Encoding: base64

        %s
        --b--
        """.replace("\n", "\r\n").formatted(
                name, Base64.getMimeEncoder().encodeToString(content.getBytes(StandardCharsets.ISO_8859_1))));
    }
}
