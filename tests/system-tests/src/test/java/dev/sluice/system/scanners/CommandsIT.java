package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The commands {@code check} and {@code tidy}. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class CommandsIT {
    private final MailHost host = MailHost.shared();
    private final Dovecot dovecot = host.dovecot;
    private final Map<String, String> environment = Map.of(
            "SLUICE_EDGE_URL",
            host.edge.url(),
            "SLUICE_EDGE_TOKEN",
            Deployment.EDGE_TOKEN,
            "PATH",
            dovecot.doveadm.getParent() + ":" + System.getenv("PATH"));

    @Test
    void checkTakesItsScoreFromTheOptionTheScannerOrTheFile(@TempDir Path folder) throws IOException {
        Tenant t = host.tenant();
        String eml = Files.writeString(
                        folder.resolve("a b.eml"),
                        "\ufeff" + MailHost.spammy("X-Spam-Status: No, score=4.5 required=5.0"))
                .toString();
        String separator = "From %s Thu Mar  4 10:00:00 2027\n";
        Files.writeString(
                folder.resolve("box"),
                separator.formatted("ads@spam.example") + MailHost.message(MailHost.SENDER) + "From here on\n\n"
                        + separator.formatted("-")
                        + MailHost.message(MailHost.SENDER, "X-Spamd-Result: default: False [7.00 / 15.00];"));
        Files.writeString(folder.resolve("dovecot-uidlist"), "3 V1 N2\n");
        assertThat(check("--to", t.ann(), folder.toString())
                        .succeeded()
                        .lines()
                        .map(line -> line.replace(folder + "/", "").replaceFirst(" scope=.*", "")))
                .containsExactly(
                        "a b.eml: possible_spam action=tag_subject rule=score score=4.5",
                        "box#1: spam action=to_folder rule=block_entry score=none",
                        "box#2: spam action=to_folder rule=score score=6.58");
        assertThat(check("--to", t.ann(), "--scanner", host.spamd.url(), eml).succeeded())
                .contains(": spam action=to_folder rule=score");
        assertThat(check("--to", t.ann(), "--scanner", host.spamd.url(), "--score", "-1,5", eml)
                        .succeeded())
                .contains(": clean action=deliver rule=score score=-1.5");
        assertThat(check("--to", t.ann(), "--score", "1", "missing.eml", eml)).satisfies(run -> {
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.output()).contains("missing.eml does not exist", ": clean");
        });
    }

    @Test
    void tidyKeepsTheNewestSpamAndTellsEachOwnerOnce() throws IOException {
        Tenant t = host.tenant("gus", "quarantine", "boss");
        t.addUser(Map.of("name", "quarantine"));
        host.settings(t, "", "", Map.of("exchange.quarantineOwner", t.at("boss")));
        host.settings(t, "ex", "gus", Map.of("sendToDomainQuarantine", "true"));
        host.settings(
                t,
                "rs",
                "ann",
                Map.of(
                        "rsEmail.spamHandling",
                        "toFolder",
                        "rsEmail.hasFolderCleaner",
                        "true",
                        "rsEmail.spamFolderAgeLimit",
                        "7",
                        "rsEmail.spamFolderNumLimit",
                        "2"));
        for (int n = 1; n <= 3; n++) {
            int count = n;
            MailHost.send(host.withRspamd, MailHost.spammy("X-Number: " + n), t.ann(), t.bob(), t.at("gus"));
            Eventually.eventually(() -> assertThat(List.of(
                            dovecot.messages(t.ann(), "Spam"),
                            dovecot.messages(t.bob(), "Spam"),
                            dovecot.messages(t.at("quarantine"), "Quarantine")))
                    .allMatch(all -> all.size() == count));
        }

        assertThat(tidy("--dry-run").succeeded())
                .contains(t.ann() + ": would delete 1 from Spam", "would tell " + t.at("boss") + " of 3");
        assertThat(tidy(
                                "--dry-run",
                                "--as-of",
                                Instant.now().plus(Duration.ofDays(8)).toString(),
                                t.ann())
                        .succeeded())
                .contains("would delete 3");
        assertThat(dovecot.messages(t.ann(), "Spam")).hasSize(3);
        assertThat(tidy("--dry-run", "x".repeat(9000) + "@" + t.domain(), t.ann()))
                .satisfies(run -> {
                    assertThat(run.status()).as("the first lookup fails").isEqualTo(1);
                    assertThat(run.output()).contains(t.ann() + ": would delete 1");
                });

        tidy().succeeded();
        assertThat(dovecot.messages(t.ann(), "Spam")).hasSize(2).noneMatch(message -> message.contains("X-Number: 1"));
        assertThat(dovecot.messages(t.bob(), "Spam")).hasSize(3);
        String digest = dovecot.only(t.at("boss"), "INBOX");
        assertThat(new String(Base64.getMimeDecoder().decode(digest.substring(digest.indexOf("\n\n"))), UTF_8))
                .contains(t.at("gus"), "Our new catalogue")
                .doesNotContain("spring");
        assertThat(tidy().succeeded()).doesNotContain(t.domain());
    }

    @Test
    void spamGoesToTheJunkFolderWhereThereIsOneAndTidyCleansThatOnlyWhenAsked() throws IOException {
        Tenant t = host.tenant();
        dovecot.admin("mailbox", "create", "-u", t.ann(), "Junk", "Unwanted");
        host.settings(
                t,
                "rs",
                "ann",
                Map.of(
                        "rsEmail.spamHandling", "toFolder",
                        "rsEmail.hasFolderCleaner", "true",
                        "rsEmail.spamFolderAgeLimit", "7",
                        "rsEmail.spamFolderNumLimit", "1"));
        MailHost.send(host.withRspamd, MailHost.spammy(), t.ann(), t.bob());
        MailHost.send(host.withRspamd, MailHost.spammy(), t.ann());
        Eventually.eventually(() -> {
            assertThat(dovecot.messages(t.ann(), "Unwanted")).hasSize(2);
            assertThat(dovecot.admin("mailbox", "list", "-s", "-u", t.bob())).isEqualTo("Spam\n");
        });

        assertThat(tidy(t.ann()).succeeded()).isEmpty();
        assertThat(tidy("--junk", t.ann()).succeeded()).isEqualTo(t.ann() + ": deleted 1 from Unwanted\n");
        assertThat(dovecot.messages(t.ann(), "Unwanted")).hasSize(1);
    }

    private Program check(String... arguments) throws IOException {
        return Program.run(
                environment,
                Stream.concat(Stream.of(Deployment.ROOT.resolve("sluice").toString(), "check"), Stream.of(arguments))
                        .toList());
    }

    private Program tidy(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(Deployment.INSTALLATION.command(Component.EDGE));
        command.addAll(List.of(
                "tidy",
                "--from",
                "postmaster@host.example",
                "--smtp",
                "127.0.0.1:" + host.rspamdPorts.back(),
                "--dovecot-config",
                dovecot.config.toString()));
        command.addAll(List.of(arguments));
        return Program.run(environment, command);
    }
}
