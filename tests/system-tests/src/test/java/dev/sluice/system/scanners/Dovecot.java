package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Delivers over LMTP into Maildirs, through the shipped Sieve rule. Its {@code \Junk} folder is {@code Unwanted}. */
final class Dovecot extends Daemon {
    private static final String USERS_2_3 = """
        mail_location = maildir:~/Maildir
        passdb {
          driver = static
          args = nopassword=y
        }
        userdb {
          driver = passwd-file
          args = %s/users
        }
        """;
    private static final String USERS_2_4 = """
        dovecot_config_version = 2.4.0
        dovecot_storage_version = 2.4.0
        mail_driver = maildir
        mail_path = ~/Maildir
        passdb static {
          password = unused
        }
        userdb passwd-file {
          passwd_file_path = %s/users
        }
        """;

    final Path config;
    final int imapPort = FreePorts.one();

    /** The one that goes with this Dovecot. */
    final Path doveadm;

    Dovecot() throws IOException {
        super("dovecot");
        Debian13.share(folder);
        openFolder("mail");
        Path sieve = Files.writeString(
                openFolder("sieve").resolve("sluice.sieve"), shipped("dovecot/sluice.sieve", Map.of()));
        write("users", "");
        String snippet = Debian13.isUsed() ? "dovecot/90-sluice-2.4.conf" : "dovecot/90-sluice.conf";
        config = write(
                "dovecot.conf",
                (Debian13.isUsed() ? USERS_2_4 : USERS_2_3).formatted(folder)
                        + """
            base_dir = %1$s/run
            state_dir = %1$s/state
            log_path = /dev/stderr
            protocols = lmtp imap
            ssl = no
            listen = 127.0.0.1
            hostname = store.host.test
            postmaster_address = postmaster@host.test
            namespace inbox {
              inbox = yes
              mailbox Unwanted {
                special_use = \\Junk
              }
            }
            service lmtp {
              inet_listener lmtp {
                port = %2$d
                  }
                }
                service imap-login {
                  inet_listener imap {
                    port = %3$d
                  }
                }
                """.formatted(folder, port, imapPort)
                        + learning()
                        + shipped(snippet, Map.of("/etc/dovecot/sluice.sieve", sieve)));
        doveadm = write(
                "bin/doveadm",
                "#!/bin/sh\nexec %s \"$@\"\n".formatted(String.join(" ", Debian13.command("/usr/bin/doveadm"))));
        doveadm.toFile().setExecutable(true);
        start(Debian13.command("/usr/sbin/dovecot", "-F", "-c", config.toString()));
    }

    /** The shipped IMAPSieve files. They do nothing until {@link #reportMovesTo} has named a node. */
    private String learning() throws IOException {
        Path program = write(
                "sluice-learn",
                shipped(
                        "dovecot/sluice-learn",
                        Map.of(
                                "/etc/dovecot",
                                folder,
                                "logger -t sluice-learn",
                                "cat >> " + openFolder("learn") + "/log")));
        program.toFile().setExecutable(true, false);
        Path script =
                Files.writeString(folder.resolve("sieve/learn.sieve"), shipped("dovecot/sluice-learn.sieve", Map.of()));
        return shipped(
                Debian13.isUsed() ? "dovecot/91-sluice-learn-2.4.conf" : "dovecot/91-sluice-learn.conf",
                Map.of(
                        "script /etc/dovecot/sluice-learn",
                        "script " + program,
                        "/etc/dovecot/sluice-learn.sieve",
                        script,
                        "vmail",
                        "nogroup"));
    }

    /** The command is a copy of the node's program, where Dovecot's user can read it. */
    void reportMovesTo(Running node) throws IOException {
        FileUtils.copyDirectory(
                Deployment.ROOT.resolve("edge-node/target/quarkus-app").toFile(),
                folder.resolve("edge").toFile());
        write(
                "sluice-learn.env",
                "SLUICE_EDGE_URL=%s\nSLUICE_EDGE_TOKEN=%s\nSLUICE_COMMAND='%s/bin/java -jar %s/edge/quarkus-run.jar'\n"
                        .formatted(node.url(), Deployment.EDGE_TOKEN, System.getProperty("java.home"), folder));
    }

    /** What {@code sluice learn} has printed. */
    List<String> lessons() throws IOException {
        Path log = folder.resolve("learn/log");
        return Files.exists(log) ? Files.readAllLines(log) : List.of();
    }

    /** Runs IMAP commands, each of which must succeed. */
    void imap(String user, String... commands) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), imapPort)) {
            socket.setSoTimeout(60_000);
            for (String command : Stream.concat(Stream.of("LOGIN " + user + " unused"), Stream.of(commands))
                    .toList()) {
                socket.getOutputStream().write(("a " + command + "\r\n").getBytes(ISO_8859_1));
                String line = "*";
                while (line.startsWith("*")) {
                    line = Smtp.line(socket.getInputStream());
                }
                assertThat(line).as(command).startsWith("a OK");
            }
        }
    }

    void addUsers(List<String> users) throws IOException {
        for (String user : users) {
            Files.writeString(
                    folder.resolve("users"),
                    "%1$s::65534:65534::%2$s/mail/%1$s\n".formatted(user, folder),
                    StandardOpenOption.APPEND);
        }
        // Dovecot looks at the file once a second.
        String last = users.get(users.size() - 1);
        Eventually.eventually(() -> admin("user", last));
    }

    String admin(String... arguments) throws IOException {
        return Program.succeed(
                Stream.concat(Stream.of(doveadm.toString(), "-c", config.toString()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    /** The messages of a folder, with their lines ending in a line feed. */
    List<String> messages(String user, String name) throws IOException {
        Path maildir =
                folder.resolve("mail").resolve(user).resolve("Maildir").resolve(name.equals("INBOX") ? "" : "." + name);
        List<String> messages = new ArrayList<>();
        for (Path part : List.of(maildir.resolve("new"), maildir.resolve("cur"))) {
            try (Stream<Path> files = Files.isDirectory(part) ? Files.list(part) : Stream.empty()) {
                for (Path file : files.toList()) {
                    messages.add(Files.readString(file, ISO_8859_1));
                }
            }
        }
        return messages;
    }

    /** Waits for the one message of a folder. */
    String only(String user, String name) throws IOException {
        Eventually.eventually(() ->
                assertThat(messages(user, name)).as("%s of %s", name, user).hasSize(1));
        return messages(user, name).get(0);
    }
}
