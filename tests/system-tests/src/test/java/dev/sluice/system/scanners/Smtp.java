package dev.sluice.system.scanners;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** A plain SMTP client. Text is bytes, one to a character, so that a test can send anything. */
public final class Smtp implements AutoCloseable {
    final String greeting;
    private final Socket socket;
    private final InputStream in;

    Smtp(int port) throws IOException {
        this(port, "127.0.0.1");
    }

    Smtp(int port, String from) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0);
        socket.setSoTimeout(300_000);
        socket.setTcpNoDelay(true);
        in = new BufferedInputStream(socket.getInputStream());
        greeting = reply();
    }

    /** Sends one message, and returns the reply to it. */
    public static String send(int port, String sender, List<String> recipients, String message) throws IOException {
        try (Smtp smtp = new Smtp(port)) {
            smtp.say("EHLO mail.shop.example");
            assertThat(smtp.say("MAIL FROM:<" + sender + ">")).startsWith("250");
            for (String recipient : recipients) {
                assertThat(smtp.say("RCPT TO:<" + recipient + ">")).startsWith("250");
            }
            return smtp.data(message);
        }
    }

    /** Sends one message over LMTP, and returns the reply for each recipient. */
    public static List<String> deliver(int port, List<String> recipients, String message) throws IOException {
        try (Smtp lmtp = new Smtp(port)) {
            lmtp.say("LHLO postfix");
            lmtp.say("MAIL FROM:<bounce@shop.example>");
            for (String recipient : recipients) {
                assertThat(lmtp.say("RCPT TO:<" + recipient + ">")).startsWith("250");
            }
            List<String> replies = new ArrayList<>(List.of(lmtp.data(message)));
            while (replies.size() < recipients.size()) {
                replies.add(lmtp.reply());
            }
            return replies;
        }
    }

    /** Returns the reply's last line. */
    String say(String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(ISO_8859_1));
        return reply();
    }

    String data(String message) throws IOException {
        assertThat(say("DATA")).startsWith("354");
        return say(("\r\n" + message).replace("\r\n.", "\r\n..").substring(2) + ".");
    }

    /** With its line end. Empty at the end of the stream. */
    static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int b = in.read(); b >= 0; b = in.read()) {
            line.append((char) b);
            if (b == '\n') {
                break;
            }
        }
        return line.toString();
    }

    private String reply() throws IOException {
        String line = line(in);
        return line.startsWith("-", 3) ? reply() : line.strip();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
