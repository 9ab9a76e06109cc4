package dev.sluice.system.scanners;

import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;

/** Takes mail for every domain under .example, and hands it to Dovecot. It can reach no other host. */
final class Postfix extends Daemon {
    final int filterPort = FreePorts.one();
    final int reinjectionPort = FreePorts.one();

    private Postfix() throws IOException {
        super("postfix");
    }

    static Postfix withFilter(Dovecot dovecot) throws IOException {
        Postfix postfix = new Postfix();
        return postfix.start(
                dovecot,
                shipped("postfix/main.cf", Map.of()),
                shipped(
                        "postfix/master.cf",
                        Map.of(
                                "\nsmtp inet",
                                "\n127.0.0.1:" + postfix.port + " inet",
                                "]:10025",
                                "]:" + postfix.filterPort,
                                ":10026 inet",
                                ":" + postfix.reinjectionPort + " inet")));
    }

    static Postfix with(Dovecot dovecot, String settings) throws IOException {
        Postfix postfix = new Postfix();
        return postfix.start(dovecot, settings, "127.0.0.1:" + postfix.port + " inet n - n - - smtpd\n");
    }

    /** What is waiting, as JSON lines. */
    String queue() throws IOException {
        return Program.succeed("/usr/sbin/postqueue", "-c", folder + "/conf", "-j");
    }

    private Postfix start(Dovecot dovecot, String main, String master) throws IOException {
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
            virtual_transport = lmtp:inet:[127.0.0.1]:%2$d
            lmtp_dns_support_level = disabled
            queue_run_delay = 1s
            minimal_backoff_time = 1s
            maximal_backoff_time = 2s
            """.formatted(folder, dovecot.port) + main);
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
            anvil unix - - n - 1 anvil
            scache unix - - n - 1 scache
            postlog unix-dgram n - n - 1 postlogd
            """ + master);
        start("/usr/sbin/postfix", "-c", folder + "/conf", "start-fg");
        return this;
    }

    @Override
    public void close() {
        try {
            if (Files.exists(folder)) {
                Program.run(Map.of(), List.of("/usr/sbin/postfix", "-c", folder + "/conf", "stop"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        super.close();
    }
}
