package dev.sluice.system.benchmark.load;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Asks a server one question at a time. */
public final class Probe implements AutoCloseable {
    private final CheckedConnection connection;

    public Probe(int port, Protocol protocol) throws IOException {
        connection = new CheckedConnection(Target.of("port " + port, port, protocol, n -> null));
    }

    /** Whether the node answers as expected by now. */
    public boolean agrees(Exchange exchange) throws IOException {
        connection.call(exchange);
        return connection.isAsExpected();
    }

    /** Asks again and again, with a pause between, until the node answers as expected. */
    public void await(Exchange exchange, Duration pause) throws IOException {
        long deadline = System.nanoTime() + Duration.ofMinutes(3).toNanos();
        while (!agrees(exchange)) {
            if (System.nanoTime() - deadline > 0) {
                connection.check();
            }
            LockSupport.parkNanos(pause.toNanos());
        }
    }

    /** The nanoseconds that a right answer takes. */
    public long time(Exchange exchange) throws IOException {
        connection.call(exchange);
        return connection.check();
    }

    @Override
    public void close() throws IOException {
        connection.close();
    }
}
