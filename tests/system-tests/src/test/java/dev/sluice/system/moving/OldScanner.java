package dev.sluice.system.moving;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Sink;
import dev.sluice.system.scanners.Smtp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A filter as a host runs it before Sluice: on its own database, with Debian's rules for lists, and {@link Message}'s. */
abstract class OldScanner extends Daemon {
    final Path rules = folder.resolve("rules");
    final Path site = folder.resolve("site");

    private OldScanner(String name, String settings) throws IOException {
        super(name);
        write("rules/70_bits.cf", Message.rules());
        for (String shipped : List.of("10_default_prefs.cf", "60_welcomelist.cf")) {
            Files.copy(Path.of("/usr/share/spamassassin", shipped), rules.resolve(shipped));
        }
        write("site/init.pre", """
            loadplugin Mail::SpamAssassin::Plugin::Check
            loadplugin Mail::SpamAssassin::Plugin::WLBLEval
            """);
        write("site/local.cf", "use_bayes 0\n" + settings);
    }

    /** {@code clean}, {@code spam} or {@code discard}. */
    abstract String judge(Message message) throws IOException;

    /** spamd, with a query that also reads the rows of the domain and of everyone. */
    static final class SpamAssassin extends OldScanner {
        SpamAssassin(OldDatabase database) throws IOException {
            super("spamd", """
                user_scores_dsn %s
                user_scores_sql_username %s
                user_scores_sql_password %s
                user_scores_sql_custom_query SELECT preference, value FROM userpref WHERE username IN \
                ('$GLOBAL', CONCAT('%%', _DOMAIN_), _USERNAME_) ORDER BY username, prefid
                """.formatted(database.dsn(), database.user(), OldDatabase.PASSWORD));
            start(
                    "/usr/sbin/spamd",
                    "-L",
                    "-x",
                    "--sql-config",
                    "-u",
                    "nobody",
                    "-m",
                    "1",
                    "--max-conn-per-child=10000",
                    "--syslog=stderr",
                    "--listen=127.0.0.1:" + port,
                    "--configpath=" + rules,
                    "--siteconfigpath=" + site,
                    "--helper-home-dir=" + openFolder("state"));
        }

        @Override
        String judge(Message message) throws IOException {
            String text = "Return-Path: <" + message.sender() + ">\r\n" + message.text();
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.setSoTimeout(120_000);
                socket.getOutputStream()
                        .write("CHECK SPAMC/1.5\r\nUser: %s\r\nContent-length: %d\r\n\r\n%s"
                                .formatted(message.recipient(), text.length(), text)
                                .getBytes(UTF_8));
                String answer = new String(socket.getInputStream().readAllBytes(), UTF_8);
                assertThat(answer).containsPattern("Spam: (True|False)");
                return answer.contains("Spam: True") ? "spam" : "clean";
            }
        }
    }

    /** Amavis, which marks spam from 6.2 points and discards it from 12, unless its database says otherwise. */
    static final class Amavis extends OldScanner {
        private final Sink sink = new Sink();

        Amavis(OldDatabase database) throws IOException {
            super("amavis", "");
            Path config = write("amavisd.conf", """
                use strict;
                $daemon_user = $daemon_group = 'amavis';
                $mydomain = 'host.test';
                $myhostname = 'mx.host.test';
                $MYHOME = $TEMPBASE = $helpers_home = '%s';
                $ENV{HOME} = $MYHOME;
                $pid_file = "$MYHOME/pid";
                $lock_file = "$MYHOME/lock";
                $max_servers = 1;
                $max_requests = 10000;
                $inet_socket_bind = '127.0.0.1';
                $inet_socket_port = %d;
                $unix_socketname = $spam_quarantine_to = undef;
                $forward_method = $notify_method = 'smtp:[127.0.0.1]:%d';
                @local_domains_maps = @bypass_virus_checks_maps = (1);
                @bypass_banned_checks_maps = @bypass_header_checks_maps = (1);
                $bypass_decode_parts = $sa_local_tests_only = $sql_allow_8bit_address = 1;
                $enable_db = $do_syslog = $enable_dkim_verification = $enable_dkim_signing = 0;
                ($sa_configpath, $sa_siteconfigpath) = ('%s', '%s');
                @lookup_sql_dsn = (['%s', '%s', '%s']);
                ($sa_tag_level_deflt, $sa_tag2_level_deflt, $sa_kill_level_deflt) = (-999, 6.2, 12);
                $final_spam_destiny = D_DISCARD;
                1;
                """.formatted(
                            openFolder("state"),
                            port,
                            sink.port(),
                            rules,
                            site,
                            database.dsn(),
                            database.user(),
                            OldDatabase.PASSWORD));
            start("/usr/sbin/amavisd", "-c", config.toString(), "foreground");
        }

        /** Amavis answers only once the next hop has the message. */
        @Override
        String judge(Message message) throws IOException {
            String reply = Smtp.send(port, message.sender(), List.of(message.recipient()), message.text());
            Sink.Received passed = sink.received.poll();
            assertThat(reply).startsWith("250").contains(passed == null ? "discarded" : "queued");
            return passed == null ? "discard" : passed.message().contains("X-Spam-Flag: YES") ? "spam" : "clean";
        }

        @Override
        public void close() {
            super.close();
            try {
                sink.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
