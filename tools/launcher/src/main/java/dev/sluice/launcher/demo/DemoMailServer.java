package dev.sluice.launcher.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.launcher.process.LaunchFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;

/** Stands in for Postfix in the demo: it hands mail to the content filter, and prints what comes back. */
public final class DemoMailServer {
    private static final int PATIENCE_MILLIS = 30_000;

    private final int filterPort;

    public DemoMailServer(int port, int filterPort) throws IOException {
        this.filterPort = filterPort;
        ServerSocket listener = new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
        Thread thread = new Thread(() -> serve(listener), "demo-mail-server");
        thread.setDaemon(true);
        thread.start();
    }

    /** Gives the filter's reply. */
    String send(String sender, String recipient, String message) {
        try (Socket filter = new Socket(InetAddress.getLoopbackAddress(), filterPort)) {
            filter.setSoTimeout(PATIENCE_MILLIS);
            write(
                    filter,
                    "LHLO demo\nMAIL FROM:<%s>\nRCPT TO:<%s>\nDATA\n%s.\nQUIT".formatted(sender, recipient, message));
            List<String> replies = new String(filter.getInputStream().readAllBytes(), UTF_8)
                    .lines()
                    .toList();
            return replies.get(Math.max(0, replies.size() - 2));
        } catch (IOException e) {
            throw new LaunchFailure("the content filter does not answer: " + e, e);
        }
    }

    private static void serve(ServerSocket listener) {
        while (!listener.isClosed()) {
            try (Socket client = listener.accept()) {
                client.setSoTimeout(PATIENCE_MILLIS);
                converse(client);
            } catch (IOException | UncheckedIOException e) {
                System.out.println("The demo's mail server lost a connection: " + e.getMessage());
            }
        }
    }

    private static void converse(Socket client) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
        String recipient = "";
        write(client, "220 demo");
        for (String line = in.readLine(); line != null && !line.equals("QUIT"); line = in.readLine()) {
            recipient = line.startsWith("RCPT") ? line.replaceAll(".*<|>.*", "") : recipient;
            if (line.equals("DATA")) {
                write(client, "354 Go on");
                List<String> subjects = in.lines()
                        .takeWhile(data -> !data.equals("."))
                        .filter(data -> data.startsWith("Subject: "))
                        .toList();
                System.out.println(("   The demo's mail server got a message for " + recipient + ". "
                                + subjects.stream().findFirst().orElse(""))
                        .replaceAll("\\p{C}", "?"));
            }
            write(client, "250 Ok");
        }
    }

    private static void write(Socket socket, String lines) throws IOException {
        socket.getOutputStream().write((lines + "\n").replace("\n", "\r\n").getBytes(UTF_8));
    }
}
