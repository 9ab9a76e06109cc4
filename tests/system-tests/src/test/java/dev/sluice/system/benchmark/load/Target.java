package dev.sluice.system.benchmark.load;

import dev.sluice.system.benchmark.data.Query;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * A server on loopback, and what to ask it.
 *
 * @param greetings sent first on each connection, and not timed
 * @param reconnects whether the server closes the connection after each answer
 */
public record Target(
        String name,
        int port,
        Protocol protocol,
        List<Exchange> greetings,
        Supplier<Exchange> next,
        boolean reconnects) {
    /** Asks {@code exchange} for 0, 1, 2 and so on, across runs. */
    public static Target of(String name, int port, Protocol protocol, IntFunction<Exchange> exchange) {
        AtomicInteger count = new AtomicInteger();
        return new Target(name, port, protocol, List.of(), () -> exchange.apply(count.getAndIncrement()), false);
    }

    /** Encodes all queries ahead, and goes round them. */
    public static Target of(
            String name, int port, Protocol protocol, List<Query> queries, Function<Query, Exchange> encode) {
        List<Exchange> exchanges = queries.stream().map(encode).toList();
        return of(name, port, protocol, n -> exchanges.get(n % exchanges.size()));
    }

    public Target greetedWith(List<Exchange> exchanges) {
        return new Target(name, port, protocol, exchanges, next, reconnects);
    }

    public Target reconnecting() {
        return new Target(name, port, protocol, greetings, next, true);
    }
}
