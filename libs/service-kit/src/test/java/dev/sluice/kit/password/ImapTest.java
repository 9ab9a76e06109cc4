package dev.sluice.kit.password;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.events.address.Address;
import dev.sluice.kit.error.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** On the wire, with a server that has no SASL, so that the password goes in {@code LOGIN}. */
class ImapTest {
    @Test
    void aPasswordThatIsNotAsciiArrivesAsUtf8() throws IOException {
        assertThat(accepts("OK", "påšs", "påšs")).isTrue();
    }

    @Test
    void aLetterDoesNotPassForItsLowByte() throws IOException {
        assertThat(accepts("OK", "pass", "pass")).isTrue();
        assertThat(accepts("OK", "pass", "pšss")).isFalse();
    }

    @Test
    void aServerThatAsksForNoPasswordProvesNone() {
        assertThatThrownBy(() -> accepts("PREAUTH", "pass", "wrong")).isInstanceOf(Refusal.class);
    }

    private static boolean accepts(String greeting, String stored, String typed) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            new Thread(new FutureTask<>(() -> serve(server, greeting, stored))).start();
            return new Imap(URI.create("imap://127.0.0.1:" + server.getLocalPort()))
                    .accepts(Address.parse("ann@example.com"), typed);
        }
    }

    private static Void serve(ServerSocket server, String greeting, String password) throws IOException {
        try (Socket socket = server.accept()) {
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            PrintStream out = new PrintStream(socket.getOutputStream(), true, UTF_8);
            out.print("* " + greeting + " [CAPABILITY IMAP4rev1 LITERAL+] ready\r\n");
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String[] words = line.split(" ");
                String last = line.endsWith("+}") ? in.readLine() : words[words.length - 1];
                boolean refused = words[1].equals("LOGIN") && !last.equals(password);
                out.print(words[0] + (refused ? " NO wrong" : " OK done") + "\r\n");
            }
            return null;
        }
    }
}
