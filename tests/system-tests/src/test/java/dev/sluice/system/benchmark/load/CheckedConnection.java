package dev.sluice.system.benchmark.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.launcher.process.Probes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** One connection, with one request under way at a time. It checks every answer. */
final class CheckedConnection implements AutoCloseable {
    final SocketChannel channel;
    private final Target target;
    private final ByteBuffer reply = ByteBuffer.allocate(1 << 16);
    private Exchange asked;
    private long askedAt;

    CheckedConnection(Target target) throws IOException {
        this.target = target;
        channel = SocketChannel.open(new InetSocketAddress(Probes.LOOPBACK, target.port()));
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        for (Exchange greeting : target.greetings()) {
            call(greeting);
            check();
        }
    }

    void send(Exchange exchange) throws IOException {
        asked = exchange;
        reply.clear();
        askedAt = System.nanoTime();
        ByteBuffer request = ByteBuffer.wrap(exchange.request());
        while (request.hasRemaining()) {
            channel.write(request);
        }
    }

    /** Reads what has come, and says whether the answer is whole. */
    boolean receive() throws IOException {
        if (channel.read(reply) < 0 || !reply.hasRemaining()) {
            throw new ProtocolException(target.name() + " hung up, or said too much: " + answer());
        }
        return target.protocol().isWhole(reply.array(), reply.position());
    }

    /** Sends, and waits for the whole answer. The channel must still be a blocking one. */
    void call(Exchange exchange) throws IOException {
        send(exchange);
        boolean whole;
        do {
            whole = receive();
        } while (!whole);
    }

    boolean isAsExpected() {
        return Protocol.find(reply.array(), reply.position(), asked.expected()) >= 0;
    }

    /** Fails on a wrong answer. Gives the nanoseconds since the request. */
    long check() {
        if (!isAsExpected()) {
            throw new AssertionError("%s should have answered %s to%n%s%nbut answered%n%s"
                    .formatted(
                            target.name(),
                            new String(asked.expected(), UTF_8),
                            new String(asked.request(), UTF_8),
                            answer()));
        }
        return System.nanoTime() - askedAt;
    }

    private String answer() {
        return new String(reply.array(), 0, reply.position(), UTF_8);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
