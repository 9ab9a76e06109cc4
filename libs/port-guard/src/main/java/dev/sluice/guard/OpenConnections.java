package dev.sluice.guard;

import io.vertx.core.Vertx;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.impl.ConnectionBase;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one port, up to a limit and each with a deadline.
 *
 * <p>A full port makes room for a new connection by closing a quiet one. Refusing the new one would let anybody lock
 * the port by holding connections open, and a limit for each address is no help behind a proxy.
 */
public final class OpenConnections {
    private static final Duration SWEEP = Duration.ofSeconds(1);

    private final int limit;
    private final Consumer<Cause> onCut;
    private final Set<Connection> open = new HashSet<>();

    /** {@code onCut} hears of each connection that is closed for a limit, but not of one that was idle. */
    public OpenConnections(Vertx vertx, int limit, Consumer<Cause> onCut) {
        this.limit = limit;
        this.onCut = onCut;
        vertx.setPeriodic(SWEEP.toMillis(), timer -> closeOverdue());
    }

    public Connection admit(NetSocket socket, Duration idle) {
        Connection connection = admit((ConnectionBase) socket);
        connection.idle(idle);
        return connection;
    }

    public synchronized int size() {
        return open.size();
    }

    /** Vert.x's own close waits until the caller has read what was written, so only the channel can cut one off. */
    Connection admit(ConnectionBase socket) {
        Connection connection = new Connection(socket.channel(), this);
        Connection evicted;
        synchronized (this) {
            open.add(connection);
            evicted = open.size() > limit ? quietest(connection) : null;
            open.remove(evicted);
        }
        socket.channel().closeFuture().addListener(closed -> remove(connection));
        if (evicted != null) {
            evicted.cut(Cause.FULL);
        }
        return connection;
    }

    void report(Cause cause) {
        onCut.accept(cause);
    }

    private synchronized void remove(Connection connection) {
        open.remove(connection);
    }

    /** Unauthenticated connections are closed first, unless they are so few that the idlest of them may be a caller who has just come. */
    private Connection quietest(Connection newcomer) {
        boolean unauthenticatedOnly =
                open.stream().filter(each -> !each.isTrusted()).count() > limit / 2;
        @Nullable Connection quietest = null;
        for (Connection each : open) {
            if (each.waitsForCaller()
                    && !(unauthenticatedOnly && each.isTrusted())
                    && (quietest == null || each.isQuieterThan(quietest))) {
                quietest = each;
            }
        }
        return quietest == null ? newcomer : quietest;
    }

    private void closeOverdue() {
        long now = System.nanoTime();
        List<Connection> overdue;
        synchronized (this) {
            overdue = open.stream().filter(each -> each.isOverdue(now)).toList();
        }
        overdue.forEach(Connection::expire);
    }
}
