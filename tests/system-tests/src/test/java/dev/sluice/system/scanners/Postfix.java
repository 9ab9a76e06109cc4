package dev.sluice.system.scanners;

import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Takes mail for every domain under .example, and hands it to one server. It can reach no other host. */
public final class Postfix extends Daemon {
    final Path config = folder.resolve("conf");

    /** The ports between one Postfix and its edge node. */
    public record Ports(int filter, int back, int backExpanded) {
        public Ports() {
            this(FreePorts.one(), FreePorts.one(), FreePorts.one());
        }

        /** The node's settings for them. */
        public Map<String, String> variables() {
            return Map.of(
                    "SLUICE_EDGE_FILTER_PORT",
                    String.valueOf(filter),
                    "SLUICE_EDGE_FILTER_NEXT_HOP",
                    "127.0.0.1:" + back);
        }
    }

    /** Not yet started, and with no service that takes mail. */
    public Postfix(String mailboxTransport) throws IOException {
        super("postfix");
        Files.createDirectories(folder.resolve("queue"));
        write("domains", "/\\.example$/ hosted\n");
        write("conf/main.cf", """
            compatibility_level = 3.6
            queue_directory = %1$s/queue
            data_directory = %1$s/data
            maillog_file = /dev/stdout
            myhostname = mx.host.test
            inet_interfaces = 127.0.0.1
            inet_protocols = ipv4
            mynetworks = 192.0.2.1
            mydestination =
            alias_maps =
            smtpd_peername_lookup = no
            smtp_dns_support_level = disabled
            default_transport = error
            virtual_mailbox_domains = regexp:%1$s/domains
            virtual_transport = %2$s
            lmtp_dns_support_level = disabled
            queue_run_delay = 1s
            minimal_backoff_time = 1s
            maximal_backoff_time = 2s
            """.formatted(folder, mailboxTransport));
        write("conf/master.cf", """
            cleanup unix n - n - 0 cleanup
            qmgr unix n - n 1 1 qmgr
            rewrite unix - - n - - trivial-rewrite
            bounce unix - - n - 0 bounce
            defer unix - - n - 0 bounce
            trace unix - - n - 0 bounce
            flush unix n - n 1000? 0 flush
            proxymap unix - - n - - proxymap
            showq unix n - n - - showq
            error unix - - n - - error
            retry unix - - n - - error
            lmtp unix - - n - - lmtp
            smtp unix - - n - - smtp
            anvil unix - - n - 1 anvil
            scache unix - - n - 1 scache
            postlog unix-dgram n - n - 1 postlogd
            """);
    }

    static Postfix before(Dovecot dovecot) throws IOException {
        return new Postfix("lmtp:inet:[127.0.0.1]:" + dovecot.port);
    }

    static Postfix with(Dovecot dovecot, String settings) throws IOException {
        return before(dovecot).main(settings).listening().start();
    }

    /** The usual port 25. */
    public String service() {
        return "127.0.0.1:" + port;
    }

    public Postfix listening() throws IOException {
        return master(service() + " inet n - n - - smtpd\n");
    }

    /** Adds settings, in place of earlier ones of their names. */
    public Postfix main(String lines) throws IOException {
        String text = Files.readString(config.resolve("main.cf"));
        for (String line :
                lines.lines().filter(line -> line.matches("\\w+ =.*")).toList()) {
            text = text.replaceFirst("(?m)^" + line.split(" ")[0] + " =.*\n", "");
        }
        Files.writeString(config.resolve("main.cf"), text + lines);
        return this;
    }

    public Postfix master(String lines) throws IOException {
        Files.writeString(config.resolve("master.cf"), lines, StandardOpenOption.APPEND);
        return this;
    }

    /** Appends the main.cf and master.cf of a folder of snippets. */
    Postfix snippets(Path snippets, Ports ports) throws IOException {
        for (String file : List.of("main.cf", "master.cf")) {
            String text = Files.readString(snippets.resolve(file))
                    .replace("\nsmtp inet", "\n" + service() + " inet")
                    .replaceAll("\\b10025\\b", String.valueOf(ports.filter))
                    .replaceAll("\\b10026\\b", String.valueOf(ports.back))
                    .replaceAll("\\b10027\\b", String.valueOf(ports.backExpanded));
            Files.writeString(config.resolve(file), text, StandardOpenOption.APPEND);
        }
        return this;
    }

    public Postfix install(Ports ports, String... options) throws IOException {
        return installOn(service(), ports, options);
    }

    Postfix installOn(String smtpd, Ports ports, String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "--service",
                smtpd,
                "--filter",
                "127.0.0.1:" + ports.filter,
                "--return",
                "127.0.0.1:" + ports.back,
                "--expanded-port",
                String.valueOf(ports.backExpanded)));
        arguments.addAll(List.of(options));
        sluice("install", arguments.toArray(String[]::new)).succeeded();
        return this;
    }

    Program sluice(String verb, String... options) throws IOException {
        return sluice(config, verb, options);
    }

    /** Runs {@code sluice postfix}. */
    static Program sluice(Path config, String verb, String... options) throws IOException {
        List<String> command = new ArrayList<>(Deployment.INSTALLATION.command(Component.EDGE));
        command.addAll(List.of("postfix", verb, "--config", config.toString()));
        command.addAll(List.of(options));
        return Program.run(Map.of(), command);
    }

    String postconf(String... arguments) throws IOException {
        return postconf(config, arguments);
    }

    static String postconf(Path config, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("/usr/sbin/postconf", "-c", config.toString()));
        command.addAll(List.of(arguments));
        return Program.run(Map.of(), command).succeeded();
    }

    /** What is waiting, as JSON lines. */
    public String queue() throws IOException {
        return Program.succeed("/usr/sbin/postqueue", "-c", config.toString(), "-j");
    }

    public Postfix start() {
        start("/usr/sbin/postfix", "-c", config.toString(), "start-fg");
        return this;
    }

    /** Unlike a reload, it leaves no process with the old settings when it returns. */
    void restart() throws IOException {
        Program.succeed("/usr/sbin/postfix", "-c", config.toString(), "stop");
        start();
    }

    void reload() throws IOException {
        Program.succeed("/usr/sbin/postfix", "-c", config.toString(), "reload");
    }

    @Override
    public void close() {
        try {
            if (Files.exists(folder)) {
                Program.run(Map.of(), List.of("/usr/sbin/postfix", "-c", config.toString(), "stop"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        super.close();
    }
}
