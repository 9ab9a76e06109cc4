package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;

/** A next hop that keeps exactly what it was sent. It refuses {@code unknown@} for good, and {@code full@} at the end of data. */
public final class Sink implements AutoCloseable {
    public final BlockingQueue<Received> received = new LinkedBlockingQueue<>();
    private final ServerSocket server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    public record Received(List<String> commands, String message) {}

    public Sink() {
        try {
            server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.submit(() -> {
            while (true) {
                Socket socket = server.accept();
                threads.submit(() -> serve(socket));
            }
        });
    }

    public int port() {
        return server.getLocalPort();
    }

    String address() {
        return "127.0.0.1:" + port();
    }

    private Void serve(Socket socket) throws IOException {
        try (socket) {
            socket.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(socket.getInputStream());
            List<String> commands = new ArrayList<>();
            String reply = "220 sink";
            while (true) {
                socket.getOutputStream().write((reply + "\r\n").getBytes(ISO_8859_1));
                String command = Smtp.line(in).strip();
                if (command.isEmpty() || command.equals("QUIT")) {
                    return null;
                }
                commands.add(command);
                if (command.equals("DATA") && commands.stream().noneMatch(Sink::isAcceptedRecipient)) {
                    reply = "554 no valid recipients";
                } else if (command.equals("DATA")) {
                    socket.getOutputStream().write("354 go on\r\n".getBytes(ISO_8859_1));
                    reply = receive(in, commands);
                    commands.clear();
                } else {
                    reply = command.startsWith("EHLO")
                            ? "250-sink\r\n250-DSN\r\n250-PIPELINING\r\n250 XFORWARD ADDR IDENT"
                            : command.startsWith("RCPT TO:<unknown@") ? "550 no such user" : "250 ok";
                }
            }
        }
    }

    private static boolean isAcceptedRecipient(String command) {
        return command.startsWith("RCPT") && !command.startsWith("RCPT TO:<unknown@");
    }

    private String receive(InputStream in, List<String> commands) throws IOException {
        StringBuilder message = new StringBuilder();
        for (String line = Smtp.line(in); !line.equals(".\r\n"); line = Smtp.line(in)) {
            if (line.isEmpty()) {
                throw new EOFException();
            }
            message.append(line, line.startsWith(".") ? 1 : 0, line.length());
        }
        if (commands.stream().anyMatch(command -> command.startsWith("RCPT TO:<full@"))) {
            return "552 mailbox full";
        }
        received.add(new Received(List.copyOf(commands), message.toString()));
        return "250 queued";
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}
