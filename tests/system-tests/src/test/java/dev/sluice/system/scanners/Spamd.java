package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** SpamAssassin's daemon with Debian's rules, no network tests, and the shipped plugin. */
public final class Spamd extends Daemon {
    /** While this file exists, the scan of a message with {@code X-Test-Slow} does not end. */
    final Path hold = folder.resolve("hold");

    Spamd(String edgeUrl, boolean withVerdicts) throws IOException {
        this(edgeUrl, withVerdicts, 2);
    }

    public Spamd(String edgeUrl, boolean withVerdicts, int workers) throws IOException {
        this(edgeUrl, withVerdicts, workers, "");
    }

    Spamd(String edgeUrl, boolean withVerdicts, int workers, String settings) throws IOException {
        super("spamd");
        try (Stream<Path> files = Files.list(Path.of("/etc/spamassassin"))) {
            for (Path pre :
                    files.filter(file -> file.toString().endsWith(".pre")).toList()) {
                Files.copy(pre, folder.resolve(pre.getFileName()));
            }
        }
        write("Sluice.pm", shipped("spamassassin/Sluice.pm", Map.of()));
        write(
                "sluice.cf",
                shipped(
                        "spamassassin/sluice.cf",
                        Map.of(
                                "http://127.0.0.1:8081",
                                edgeUrl,
                                "/etc/spamassassin/sluice.token",
                                setToken(Deployment.EDGE_TOKEN))));
        if (withVerdicts) {
            write("sluice-verdict.cf", shipped("spamassassin/sluice-verdict.cf", Map.of()));
        }
        write("Slow.pm", """
            package Slow;
            use parent 'Mail::SpamAssassin::Plugin';
            sub parsed_metadata {
              select undef, undef, undef, 0.1 while $_[1]{permsgstatus}->get('X-Test-Slow') && -e '%s';
            }
            1;
            """.formatted(hold));
        write("local.cf", """
            loadplugin Slow Slow.pm
            header TEST_SENDER EnvelopeFrom:addr =~ /^j\\xc3\\xb6rg\\@xn--bcher-kva\\.example$/
            score TEST_SENDER 100
            bayes_path %s/bayes
            header TEST_SPAMMY exists:X-Test-Spammy
            score TEST_SPAMMY 10
            header SPF_FAIL exists:X-Test-Forged
            tflags SPF_FAIL userconf
            score SPF_FAIL 0.001
            header SPF_SOFTFAIL exists:X-Test-Softfail
            tflags SPF_SOFTFAIL userconf
            score SPF_SOFTFAIL 0.001
            header SPF_PASS exists:X-Test-Genuine
            tflags SPF_PASS userconf
            """.formatted(openFolder("state")) + settings);
        start(
                "/usr/sbin/spamd",
                "-L",
                "-x",
                "--allow-tell",
                "-u",
                "nobody",
                "-m",
                String.valueOf(workers),
                "--min-children=" + workers,
                "--max-spare=" + workers,
                "--syslog=stderr",
                "--listen=127.0.0.1:" + port,
                "--siteconfigpath=" + folder,
                "--helper-home-dir=" + folder.resolve("state"));
    }

    Path setToken(String token) throws IOException {
        return write("sluice.token", token + "\n");
    }

    public String url() {
        return "spamd://127.0.0.1:" + port;
    }

    /** The message as spamd marks it for a user. */
    String process(String user, String message) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream()
                    .write("PROCESS SPAMC/1.5\r\nUser: %s\r\nContent-length: %d\r\n\r\n%s"
                            .formatted(user, message.length(), message)
                            .getBytes(ISO_8859_1));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
