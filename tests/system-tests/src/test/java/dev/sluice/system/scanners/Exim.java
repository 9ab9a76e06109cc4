package dev.sluice.system.scanners;

import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Debian's Exim with Debian's configuration and the shipped snippets. It hands mail for .example to Dovecot. */
final class Exim extends Daemon {
    private static final Path PACKAGE = Path.of("/opt/sluice-tests/exim");
    private static final String PROGRAM = PACKAGE + "/usr/sbin/exim4";

    final int unfilteredPort = FreePorts.one();
    private final Path config;

    Exim(Dovecot dovecot, Postfix.Ports ports) throws IOException {
        super("exim");
        Map<String, String> own = Map.of("router", """
            dovecot:
              driver = manualroute
              domains = +local_domains
              route_list = * 127.0.0.1
              self = send
              transport = dovecot
            nowhere_else:
              driver = redirect
              allow_fail
              data = :fail: no route
            """, "transport", """
            dovecot:
              driver = smtp
              protocol = lmtp
              port = %d
              hosts_try_fastopen =
            """.formatted(dovecot.port));
        StringBuilder text =
                new StringBuilder("""
            CONFDIR = %1$s
            SPOOLDIR = %2$s
            MAIN_LOCAL_DOMAINS = *.example
            MAIN_RELAY_TO_DOMAINS =
            MAIN_RELAY_NETS = 192.0.2.1
            MAIN_QUALIFY_DOMAIN = host.test
            MAIN_HARDCODE_PRIMARY_HOSTNAME = mx.host.test
            MAIN_LOCAL_INTERFACES = 127.0.0.1.%3$d : 127.0.0.1.%4$d : 127.0.0.1.%5$d
            DC_minimaldns = 1
            NO_CHECK_DATA_VERIFY_HEADER_SYNTAX = 1
            log_file_path = %2$s/%%slog
            pid_file_path = %2$s/pid
            deliver_drop_privilege = true
            disable_ipv6 = true
            tls_advertise_hosts =
            """.formatted(folder, openFolder("spool"), port, ports.back(), unfilteredPort));
        for (String section : List.of("main", "acl", "router", "transport", "retry")) {
            Map<String, String> files = new TreeMap<>(Map.of("060_test", own.getOrDefault(section, "")));
            read(PACKAGE.resolve("etc/exim4/conf.d").resolve(section), files);
            read(Deployment.ROOT.resolve("deploy/scanners/exim").resolve(section), files);
            // The test has no certificate.
            files.remove("03_exim4-config_tlsoptions");
            files.values().forEach(file -> text.append(file).append('\n'));
        }
        config = write(
                "exim.conf",
                text.toString()
                        .replace("= /usr/sbin/exim4", "= " + PROGRAM)
                        .replace("_PORT = 25\n", "_PORT = " + port + "\n")
                        .replace("_PORT = 10025\n", "_PORT = " + ports.filter() + "\n")
                        .replace("_PORT = 10026\n", "_PORT = " + ports.back() + "\n"));
        start(PROGRAM, "-C", config.toString(), "-bdf");
    }

    String queue() throws IOException {
        return Program.succeed(PROGRAM, "-C", config.toString(), "-bp");
    }

    /** The retry rule that Exim would use for a server. */
    String retryRule(String server) throws IOException {
        return Program.succeed(PROGRAM, "-C", config.toString(), "-brt", server);
    }

    private static void read(Path section, Map<String, String> files) throws IOException {
        try (Stream<Path> all = Files.isDirectory(section) ? Files.list(section) : Stream.empty()) {
            for (Path file : all.toList()) {
                files.put(file.getFileName().toString(), Files.readString(file));
            }
        }
    }
}
