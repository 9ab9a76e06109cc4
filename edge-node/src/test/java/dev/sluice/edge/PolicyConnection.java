package dev.sluice.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Running;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** One kept connection to a node's policy port. */
final class PolicyConnection implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader lines;

    PolicyConnection(Running node) throws IOException {
        socket = new Socket(
                InetAddress.getLoopbackAddress(),
                Integer.parseInt(node.environment().get("SLUICE_EDGE_POLICY_PORT")));
        socket.setSoTimeout(60_000);
        lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    /** The answer's first line, or null if the node hung up. */
    @Nullable
    String ask(String... attributes) throws IOException {
        socket.getOutputStream()
                .write(("request=smtpd_access_policy\nprotocol_state=RCPT\n" + String.join("\n", attributes) + "\n\n")
                        .getBytes(UTF_8));
        String action = lines.readLine();
        assertThat(lines.readLine()).isNullOrEmpty();
        return action;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
