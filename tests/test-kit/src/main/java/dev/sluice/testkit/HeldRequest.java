package dev.sluice.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** A request whose last byte is held back until the test lets it go. */
public final class HeldRequest implements AutoCloseable {
    private final Socket socket;
    private final byte last;

    /** {@code line} is the method and the path. With no {@code key} it has no Authorization header. */
    public HeldRequest(Running service, String line, @Nullable String key, String body) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        String head = "%s HTTP/1.1\r\nHost: test\r\n%sContent-Length: %d\r\nConnection: close\r\n\r\n"
                .formatted(line, key == null ? "" : "Authorization: Bearer " + key + "\r\n", bytes.length);
        last = bytes[bytes.length - 1];
        socket = new Socket(InetAddress.getLoopbackAddress(), service.port());
        socket.setSoTimeout(120_000);
        // A write then waits for the server. With the kernel's buffers, hundreds of uploads would arrive all at once.
        socket.setSendBufferSize(128 * 1024);
        socket.getOutputStream().write(head.getBytes(UTF_8));
        socket.getOutputStream().write(bytes, 0, bytes.length - 1);
    }

    /** Sends the last byte, and gives the whole reply. */
    public String finish() throws IOException {
        socket.getOutputStream().write(last);
        return reply();
    }

    /** All that the service sends until it closes the connection. */
    public String reply() throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
