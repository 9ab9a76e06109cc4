package dev.sluice.edge.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection that is cut at a deadline. A read time-out alone would let a write to a frozen server hang for ever. */
public final class TimedConnection implements Closeable {
    private static final int LONGEST_LINE = 1 << 16;

    private final Socket socket = new Socket();
    private final CompletableFuture<Void> deadline = new CompletableFuture<>();
    private final InputStream in;
    private final OutputStream out;

    @SuppressWarnings("FutureReturnValueIgnored") // A socket that fails to close leaves nothing to do.
    public TimedConnection(HostPort server, Duration limit) throws IOException {

        deadline.orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).whenComplete((done, late) -> closeSocket());
        try {
            socket.connect(new InetSocketAddress(server.host(), server.port()));
            socket.setTcpNoDelay(true);
            in = new BufferedInputStream(socket.getInputStream());
            out = new BufferedOutputStream(socket.getOutputStream());
        } catch (IOException e) {
            close();
            throw new IOException("cannot connect to %s: %s".formatted(server, e.getMessage()), e);
        }
    }

    public OutputStream out() {
        return out;
    }

    /** Writes one character as one byte, and a line end. */
    public void writeLine(String line) throws IOException {
        out.write((line + "\r\n").getBytes(ISO_8859_1));
    }

    /** Sends what was written, and reads a line. Null at the end. */
    public @Nullable String readLine() throws IOException {
        try {
            out.flush();
            return readLine(in);
        } catch (IOException e) {
            throw deadline.isCompletedExceptionally() ? new IOException("no answer in time", e) : e;
        }
    }

    /** One line with each byte as one character, so that any bytes can be written back unchanged. Null at the end. */
    public static @Nullable String readLine(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        int b = in.read();
        if (b < 0) {
            return null;
        }
        for (; b >= 0 && b != '\n'; b = in.read()) {
            if (line.length() == LONGEST_LINE) {
                throw new IOException("a line is longer than " + LONGEST_LINE + " bytes");
            }
            if (b != '\r') {
                line.append((char) b);
            }
        }
        return line.toString();
    }

    @Override
    public void close() {
        deadline.complete(null);
    }

    private void closeSocket() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
