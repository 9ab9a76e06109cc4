package dev.sluice.edge.scanner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.InvalidValue;
import dev.sluice.mail.message.RawMessage;
import dev.sluice.mail.net.HostPort;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Asks ClamAV's daemon. Its calls have no time limit of their own: interrupting the thread ends them. */
public record Clamd(String url) {
    private static final int CHUNK = 64 * 1024;
    private static final int LONGEST_ANSWER = 1000;
    private static final String UNIX = "unix://";
    private static final String TCP = "tcp://";

    public Clamd {
        if (url.startsWith(TCP)) {
            HostPort.parse(url.substring(TCP.length()));
        } else if (!url.startsWith(UNIX + "/")) {
            throw new InvalidValue("write tcp://127.0.0.1:3310 or unix:///run/clamav/clamd.ctl");
        }
    }

    public VirusCheck check(RawMessage message) throws IOException {
        String answer = ask("INSTREAM", message);
        if (answer.endsWith(" FOUND")) {
            String name = answer.substring(answer.indexOf(' ') + 1, answer.length() - " FOUND".length());
            // Such a name is a guess, as for a spoofed link or a limit that was reached.
            return name.startsWith("Heuristics.")
                    ? new VirusCheck(null, List.of(name))
                    : new VirusCheck(name, List.of());
        }
        if (answer.contains("size limit exceeded")) {
            return VirusCheck.UNCHECKED;
        }
        if (!answer.equals("stream: OK")) {
            throw new IOException("clamd at %s answered \"%s\"".formatted(url, answer));
        }
        return VirusCheck.CLEAN;
    }

    public void ping() throws IOException {
        if (!ask("PING", null).equals("PONG")) {
            throw new IOException("clamd at %s does not answer a ping".formatted(url));
        }
    }

    private String ask(String command, @Nullable RawMessage message) throws IOException {
        try (SocketChannel channel = SocketChannel.open(address())) {
            IOException unsent = send(
                    new DataOutputStream(
                            new BufferedOutputStream(Channels.newOutputStream(channel), CHUNK + Integer.BYTES)),
                    command,
                    message);
            String answer = read(new BufferedInputStream(Channels.newInputStream(channel)));
            if (answer.isEmpty() && unsent != null) {
                throw unsent;
            }
            return answer;
        } catch (IOException | UnresolvedAddressException e) {
            throw new IOException("clamd at %s: %s".formatted(url, Objects.requireNonNullElse(e.getMessage(), e)), e);
        }
    }

    /** Past its size limit clamd answers and hangs up, so a failure to write is given back, and the answer still read. */
    private static @Nullable IOException send(DataOutputStream out, String command, @Nullable RawMessage message) {
        try (InputStream in = message == null ? InputStream.nullInputStream() : message.open()) {
            out.write(("z" + command + "\0").getBytes(UTF_8));
            for (int length = message == null ? 0 : 1; length > 0; ) {
                byte[] chunk = in.readNBytes(CHUNK);
                length = chunk.length;
                out.writeInt(length);
                out.write(chunk);
            }
            out.flush();
            return null;
        } catch (IOException e) {
            return e;
        }
    }

    private static String read(InputStream in) throws IOException {
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        for (int b = in.read(); b > 0 && answer.size() < LONGEST_ANSWER; b = in.read()) {
            answer.write(b);
        }
        return answer.toString(UTF_8).strip();
    }

    private SocketAddress address() {
        if (url.startsWith(UNIX)) {
            return UnixDomainSocketAddress.of(url.substring(UNIX.length()));
        }
        HostPort server = HostPort.parse(url.substring(TCP.length()));
        return new InetSocketAddress(server.host(), server.port());
    }
}
