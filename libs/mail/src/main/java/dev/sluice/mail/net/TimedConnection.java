package dev.sluice.mail.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A connection that is cut at a deadline. A read time-out alone would let a write to a frozen peer hang for ever. */
public final class TimedConnection implements Closeable {
    private static final Logger LOG = Logger.getLogger(TimedConnection.class);

    private final Socket socket;
    private final LineInput in;
    private final OutputStream out;
    private volatile CompletableFuture<Void> deadline;

    private TimedConnection(Socket socket, CompletableFuture<Void> deadline) throws IOException {
        this.socket = socket;
        this.deadline = deadline;
        socket.setTcpNoDelay(true);
        in = new LineInput(socket.getInputStream());
        out = new BufferedOutputStream(socket.getOutputStream(), 16 * 1024);
    }

    public static TimedConnection to(HostPort server, Duration limit) throws IOException {
        Socket socket = new Socket();
        CompletableFuture<Void> deadline = cutAfter(limit, socket);
        try {
            socket.connect(new InetSocketAddress(server.host(), server.port()));
            return new TimedConnection(socket, deadline);
        } catch (IOException e) {
            deadline.complete(null);
            close(socket);
            throw new IOException("cannot connect to %s: %s".formatted(server, e.getMessage()), e);
        }
    }

    public static TimedConnection accepted(Socket socket, Duration limit) throws IOException {
        return new TimedConnection(socket, cutAfter(limit, socket));
    }

    /** Moves the deadline to this long from now. False if it had passed, and the connection is cut. */
    public boolean allow(Duration limit) {
        if (!deadline.complete(null)) {
            return false;
        }
        deadline = cutAfter(limit, socket);
        return true;
    }

    public String localAddress() {
        return socket.getLocalAddress().getHostAddress();
    }

    public LineInput in() {
        return in;
    }

    public OutputStream out() {
        return out;
    }

    /** Writes one character as one byte, and a line end. */
    public void writeLine(String line) throws IOException {
        out.write((line + "\r\n").getBytes(ISO_8859_1));
    }

    /** Reads a line, and sends what was written if it has to wait for one. Null at the end. */
    public @Nullable String readLine() throws IOException {
        try {
            if (!in.hasBuffered()) {
                out.flush();
            }
            return in.readLine();
        } catch (IOException e) {
            throw deadline.isCompletedExceptionally() ? new IOException("no answer in time", e) : e;
        }
    }

    @Override
    public void close() {
        deadline.complete(null);
        close(socket);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Closing reports its own failure.
    private static CompletableFuture<Void> cutAfter(Duration limit, Socket socket) {
        CompletableFuture<Void> deadline = new CompletableFuture<>();
        deadline.orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).exceptionally(late -> {
            close(socket);
            return null;
        });
        return deadline;
    }

    private static void close(Socket socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("A socket did not close", e);
        }
    }
}
