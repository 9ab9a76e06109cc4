package dev.sluice.system.benchmark.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.system.benchmark.load.Exchange;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** PostgreSQL's messages as bytes, so that it is asked by the same generator as the others, with no driver's work. */
final class PostgresWire {
    private static final int VERSION = 3 << 16;

    private PostgresWire() {}

    static Exchange login(String user, String database) {
        byte[] settings = text("user\0%s\0database\0%s\0".formatted(user, database));
        ByteBuffer message = ByteBuffer.allocate(8 + settings.length);
        return new Exchange(
                message.putInt(message.capacity()).putInt(VERSION).put(settings).array(), text("server_version"));
    }

    static Exchange prepare(String sql) {
        ByteBuffer parse = body().put(text("lookup")).put(text(sql)).putShort((short) 0);
        return new Exchange(bytes(add(add(body(), 'P', parse), 'S', body())), new byte[] {'1', 0, 0, 0, 4});
    }

    static Exchange execute(List<String> parameters, String expected) {
        ByteBuffer bind =
                body().put(text("")).put(text("lookup")).putShort((short) 0).putShort((short) parameters.size());
        parameters.stream()
                .map(parameter -> parameter.getBytes(UTF_8))
                .forEach(value -> bind.putInt(value.length).put(value));
        ByteBuffer messages = add(body(), 'B', bind.putShort((short) 0));
        add(messages, 'E', body().put(text("")).putInt(0));
        return new Exchange(bytes(add(messages, 'S', body())), expected.getBytes(UTF_8));
    }

    private static ByteBuffer add(ByteBuffer messages, char type, ByteBuffer body) {
        return messages.put((byte) type).putInt(body.position() + Integer.BYTES).put(body.flip());
    }

    private static ByteBuffer body() {
        return ByteBuffer.allocate(1024);
    }

    private static byte[] bytes(ByteBuffer buffer) {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private static byte[] text(String text) {
        return (text + "\0").getBytes(UTF_8);
    }
}
