package dev.sluice.mailhost.postfix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.mail.net.HostPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The files for hosts under configuration management are what {@code install} writes on a new Postfix. */
class SnippetsTest {
    private static final Path SHIPPED = Path.of("../../deploy/scanners/postfix");
    private static final Path RENDERED = Path.of("target/postfix");

    private final Config installed = Hosts.plan(Hosts.with("smtp inet n - n - - smtpd"), Hosts.NO_CHOICES)
            .result();

    @Test
    void mainCfIsCurrent() throws IOException {
        assertShipped(
                "main.cf",
                """
            # Sluice's content filter: add to main.cf. "sluice postfix install" does that for you.
            # If you set message_drop_headers already, add the x-sluice names to your own line.

            """
                        + installed.main().entrySet().stream()
                                .map(setting -> setting.getKey() + " = " + setting.getValue() + "\n")
                                .collect(Collectors.joining()));
    }

    @Test
    void masterCfIsCurrent() throws IOException {
        assertShipped(
                "master.cf",
                """
            # Sluice's content filter: add to master.cf. "sluice postfix install" does that for you.
            #
            # The first entry stands for your smtpd on port 25. Move its options to yours, which behind postscreen is
            # "smtpd pass", and leave the entry out. Give the other entries the chroot column of your own.
            # If you have a "local" service, give it -o cleanup_service_name=sluice-cleanup.
            # The two return ports relay anywhere, so they must stay on loopback.
            """
                        + installed.services().values().stream()
                                .filter(service -> !service.options().isEmpty())
                                .map(service -> "\n" + service.text("\n  ") + "\n")
                                .collect(Collectors.joining()));
    }

    @Test
    void policyCfIsCurrent() throws IOException {
        assertShipped("policy.cf", """
            # Refuses blocked senders at RCPT time: add to main.cf. "sluice postfix install --policy" does that for you.
            # Then put $sluice_policy in your smtpd_recipient_restrictions: after permit_mynetworks, before a last permit.
            sluice_policy = %s
            """.formatted(new PolicyCheck(new HostPort("127.0.0.1", 10040)).restriction()));
    }

    private static void assertShipped(String name, String text) throws IOException {
        Path rendered = Files.writeString(Files.createDirectories(RENDERED).resolve(name), text);
        assertThat(SHIPPED.resolve(name))
                .as("copy tools/mail-host/%s there", rendered)
                .hasSameTextualContentAs(rendered);
    }
}
