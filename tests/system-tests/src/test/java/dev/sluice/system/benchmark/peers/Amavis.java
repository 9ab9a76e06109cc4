package dev.sluice.system.benchmark.peers;

import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Postfix;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Path;

/** Amavis at its quickest: SpamAssassin's local tests, with no unpacking and no DKIM. */
public final class Amavis extends Daemon {
    public final int returnPort = FreePorts.one();
    private final int workers;

    /** {@code settings} are Perl, and come last. */
    public Amavis(int workers, String settings) throws IOException {
        super("amavis");
        this.workers = workers;
        Path config = write("amavisd.conf", """
            use strict;
            $daemon_user = $daemon_group = 'amavis';
            $mydomain = 'host.test';
            $myhostname = 'mx.host.test';
            $MYHOME = $TEMPBASE = $helpers_home = '%s';
            $ENV{HOME} = $MYHOME;
            $pid_file = "$MYHOME/pid";
            $lock_file = "$MYHOME/lock";
            $max_servers = %d;
            $max_requests = 200;
            $inet_socket_bind = '127.0.0.1';
            $inet_socket_port = %d;
            $unix_socketname = undef;
            $forward_method = $notify_method = 'smtp:[127.0.0.1]:%d';
            @local_domains_maps = @bypass_virus_checks_maps = @bypass_banned_checks_maps = (1);
            $bypass_decode_parts = $sa_local_tests_only = 1;
            $enable_db = $do_syslog = $enable_dkim_verification = $enable_dkim_signing = 0;
            $sa_tag_level_deflt = -999;
            $final_spam_destiny = D_PASS;
                %s
                1;
                """.formatted(openFolder("state"), workers, port, returnPort, settings));
        start("/usr/sbin/amavisd", "-c", config.toString(), "foreground");
    }

    /** The settings for a virus scan. */
    public static String checking(Path clamd) {
        return """
      @bypass_virus_checks_maps = ();
      @av_scanners = (['ClamAV-clamd', \\&ask_daemon, ["CONTSCAN {}\\n", '%s'],
        qr/\\bOK$/m, qr/\\bFOUND$/m, qr/^.*?: (?!Infected Archive)(.*) FOUND$/m]);
      """.formatted(clamd);
    }

    public Path config() {
        return folder.resolve("amavisd.conf");
    }

    /** Sends a Postfix's mail through it, as Amavis's own guide does. */
    public Postfix filter(Postfix postfix) throws IOException {
        return postfix.master("""
            %s inet n - n - - smtpd -o content_filter=amavis:inet:[127.0.0.1]:%d
            amavis unix - - n - %d lmtp -o lmtp_send_xforward_command=yes
            127.0.0.1:%d inet n - n - - smtpd -o mynetworks=127.0.0.0/8
              -o receive_override_options=no_header_body_checks,no_unknown_recipient_checks,no_milters,no_address_mappings
            """.formatted(postfix.service(), port, workers, returnPort));
    }
}
