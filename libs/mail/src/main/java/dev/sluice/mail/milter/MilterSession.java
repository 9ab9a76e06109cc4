package dev.sluice.mail.milter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sluice.events.pattern.IpPattern;
import dev.sluice.mail.message.Bytes;
import dev.sluice.mail.message.Spool;
import dev.sluice.mail.net.TrustedListener;
import dev.sluice.mail.smtp.Arrival;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One connection of the milter protocol, version 6, as Postfix speaks it. A packet is a length, a letter and its data. This
 * milter changes nothing: it accepts or refuses. On any fault it hangs up, and Postfix then accepts the message.
 */
public final class MilterSession implements Closeable {
    private static final Duration IDLE_LIMIT = Duration.ofMinutes(10);
    private static final int VERSION = 6;
    /** Postfix sends at most 64 KB of body in a packet, and 100 KB of one header field. */
    private static final int LONGEST_PACKET = 1 << 20;

    private static final int LONGEST_VALUE = 1000;
    private static final int MOST_RECIPIENTS = 1000;
    private static final long LARGEST_MESSAGE = 100L << 20;

    private static final int NO_UNKNOWN_COMMANDS = 0x100;
    private static final int NO_DATA_COMMAND = 0x200;
    private static final int LEADING_SPACE = 0x100000;
    /** For each command, the flag with which the mail server waits for no reply to it. */
    private static final Map<Character, Integer> NO_REPLY =
            Map.of('C', 0x1000, 'H', 0x2000, 'L', 0x80, 'N', 0x40000, 'B', 0x80000);

    private final DataInputStream in;
    private final DataOutputStream out;
    private final Path folder;
    private final MilterHandler handler;
    private final List<String> recipients = new ArrayList<>();
    private final Map<String, String> macros = new HashMap<>();
    private int agreed;
    private String client = "";
    private String clientName = "";
    private String helo = "";
    private String sender = "";
    private Spool message;
    private long size;

    MilterSession(InputStream in, OutputStream out, Path folder, MilterHandler handler) {
        this.in = new DataInputStream(new BufferedInputStream(in));
        this.out = new DataOutputStream(new BufferedOutputStream(out));
        this.folder = folder;
        this.handler = handler;
        this.message = new Spool(folder);
    }

    public static TrustedListener.Protocol protocol(Path spool, MilterHandler handler) {
        return socket -> {
            socket.setSoTimeout((int) IDLE_LIMIT.toMillis());
            socket.setTcpNoDelay(true);
            try (MilterSession session =
                    new MilterSession(socket.getInputStream(), socket.getOutputStream(), spool, handler)) {
                session.run();
            }
        };
    }

    void run() throws IOException {
        for (byte[] head = in.readNBytes(Integer.BYTES);
                head.length == Integer.BYTES;
                head = in.readNBytes(Integer.BYTES)) {
            int length = ByteBuffer.wrap(head).getInt();
            if (length < 1 || length > LONGEST_PACKET) {
                throw new IOException("it does not speak the milter protocol");
            }
            char command = (char) in.readUnsignedByte();
            byte[] data = new byte[length - 1];
            in.readFully(data);
            if (command == 'Q') {
                return;
            }
            handle(command, data);
        }
    }

    @Override
    public void close() throws IOException {
        message.close();
    }

    private void handle(char command, byte[] data) throws IOException {
        switch (command) {
            case 'O' -> negotiate(ByteBuffer.wrap(data));
            case 'D' -> noteMacros(texts(data, 1));
            case 'A', 'K' -> reset();
            case 'M' -> {
                recipients.clear();
                sender = address(texts(data, 0).get(0));
                proceedIf(macros.getOrDefault("{auth_authen}", "").isEmpty());
            }
            case 'R' -> {
                String recipient = address(texts(data, 0).get(0));
                recipients.add(recipient);
                proceedIf(recipients.size() <= MOST_RECIPIENTS && handler.mayRefuse(recipient));
            }
            case 'E' -> {
                append(data);
                decide();
            }
            default -> {
                note(command, data);
                if ((agreed & NO_REPLY.getOrDefault(command, 0)) == 0) {
                    reply('c', new byte[0]);
                }
            }
        }
    }

    private void note(char command, byte[] data) throws IOException {
        switch (command) {
            case 'C' -> connected(data);
            case 'H' -> helo = value(texts(data, 0).get(0));
            case 'L' -> {
                List<String> field = texts(data, 0);
                String text = field.size() > 1 ? field.get(1) : "";
                append(field.get(0) + ((agreed & LEADING_SPACE) == 0 ? ": " : ":")
                        + text.replace("\r\n", "\n").replace("\n", "\r\n") + "\r\n");
            }
            case 'N' -> append("\r\n");
            case 'B' -> append(data);
            case 'T', 'U' -> {}
            default -> throw new IOException("it sent an unknown milter command");
        }
    }

    private void negotiate(ByteBuffer offer) throws IOException {
        if (offer.remaining() < 3 * Integer.BYTES) {
            throw new IOException("its milter options are cut short");
        }
        int wanted = NO_REPLY.values().stream()
                .reduce(NO_UNKNOWN_COMMANDS | NO_DATA_COMMAND | LEADING_SPACE, (all, flag) -> all | flag);
        agreed = wanted & offer.getInt(2 * Integer.BYTES);
        reply(
                'O',
                ByteBuffer.allocate(3 * Integer.BYTES)
                        .putInt(Math.min(VERSION, offer.getInt(0)))
                        .putInt(0)
                        .putInt(agreed)
                        .array());
    }

    private void noteMacros(List<String> pairs) {
        for (int i = 0; i + 1 < pairs.size(); i += 2) {
            if (List.of("i", "j", "{auth_authen}").contains(pairs.get(i))) {
                macros.put(pairs.get(i), value(pairs.get(i + 1)));
            }
        }
    }

    /** The name, a letter for the family, two bytes for the port, and the address. */
    private void connected(byte[] data) {
        String name = texts(data, 0).get(0);
        client = IpPattern.ofClient(value(texts(data, name.length() + 4).get(0)))
                .map(IpPattern::canonical)
                .orElse("");
        clientName = name.startsWith("[") ? "" : value(name);
    }

    private void append(String bytes) throws IOException {
        append(bytes.getBytes(ISO_8859_1));
    }

    private void append(byte[] bytes) throws IOException {
        if (size == 0) {
            Bytes.write(message, received());
            size++;
        }
        size += bytes.length;
        if (size <= LARGEST_MESSAGE) {
            message.write(bytes, 0, bytes.length);
        }
    }

    /** Postfix hides its own Received field from milters, and SpamAssassin learns the client from it. */
    private String received() {
        return "Received: from %s (%s [%s])\r\n\tby %s (Postfix) with ESMTP id %s;\r\n\t%s\r\n"
                .formatted(
                        word(helo),
                        word(clientName),
                        client.contains(":") ? "IPv6:" + client : client,
                        word(macros.getOrDefault("j", "")),
                        word(macros.getOrDefault("i", "")),
                        DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC)));
    }

    private void decide() throws IOException {
        Optional<String> refusal = size > LARGEST_MESSAGE || recipients.isEmpty()
                ? Optional.empty()
                : handler.refusal(
                        new Arrival(sender, client, clientName, helo, macros.getOrDefault("i", "")),
                        List.copyOf(recipients),
                        message.message());
        reset();
        // The reply is a format, in which a percent sign is doubled.
        reply(
                refusal.isPresent() ? 'y' : 'a',
                refusal.map(text -> text.replace("%", "%%") + "\0").orElse("").getBytes(ISO_8859_1));
    }

    private void proceedIf(boolean wanted) throws IOException {
        if (!wanted) {
            reset();
        }
        reply(wanted ? 'c' : 'a', new byte[0]);
    }

    private void reset() throws IOException {
        message.close();
        message = new Spool(folder);
        size = 0;
        recipients.clear();
        macros.remove("i");
    }

    private void reply(char letter, byte[] data) throws IOException {
        out.writeInt(data.length + 1);
        out.write(letter);
        out.write(data);
        out.flush();
    }

    /** The texts from a position on, each ended by a NUL. There is at least one. */
    private static List<String> texts(byte[] data, int from) {
        int start = Math.min(from, data.length);
        return List.of(new String(data, start, data.length - start, ISO_8859_1).split("\0", 200));
    }

    private static String address(String bytes) {
        return value(bytes).replaceAll("^<|>$", "");
    }

    private static String value(String bytes) {
        return Bytes.asText(bytes.substring(0, Math.min(bytes.length(), LONGEST_VALUE)));
    }

    private static String word(String text) {
        return text.isEmpty() ? "unknown" : text.replaceAll("[^A-Za-z0-9.:_\\[\\]-]", "?");
    }
}
