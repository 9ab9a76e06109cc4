package dev.sluice.guard;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** One caller's connection: whose turn it is, and until when. Its event loop sets that, and any thread may read it. */
public final class Connection {
    private enum Phase {
        IDLE,
        CALLERS_TURN,
        SERVERS_TURN
    }

    private final Channel channel;
    private final OpenConnections port;
    private final AtomicBoolean cut = new AtomicBoolean();
    private volatile Phase phase = Phase.IDLE;
    private volatile long lastHeard = System.nanoTime();
    // Until its protocol sets one, which it does at once.
    private volatile long deadline = lastHeard + Duration.ofMinutes(1).toNanos();
    private volatile boolean trusted;
    private Runnable beforeTimeOut = () -> {};

    Connection(Channel channel, OpenConnections port) {
        this.channel = channel;
        this.port = port;
    }

    /** Nothing is under way. The connection may stay open for this long. */
    public void idle(Duration limit) {
        enter(Phase.IDLE, limit);
    }

    /** The caller has this long, from now, to send or to read. */
    public void allow(Duration limit) {
        enter(Phase.CALLERS_TURN, limit);
    }

    /** Bytes came. If they begin a request, all of it is due within the limit: more bytes do not buy more time. */
    public void heard(Duration limit) {
        if (phase == Phase.IDLE) {
            allow(limit);
        } else {
            active();
        }
    }

    /** The caller has shown that it is a real client, so a full port closes unauthenticated clients first. */
    public void trust() {
        trusted = true;
    }

    /** Closes it at once, and drops what the caller has not read. */
    public void cut(Cause cause) {
        if (cut.compareAndSet(false, true)) {
            port.report(cause);
            close();
        }
    }

    /** The caller waits for an answer, so it has no deadline and is not closed to make room. */
    void serving() {
        phase = Phase.SERVERS_TURN;
    }

    void active() {
        lastHeard = System.nanoTime();
    }

    void beforeTimeOut(Runnable action) {
        beforeTimeOut = action;
    }

    boolean isTrusted() {
        return trusted;
    }

    boolean waitsForCaller() {
        return phase != Phase.SERVERS_TURN;
    }

    boolean isQuieterThan(Connection other) {
        return lastHeard - other.lastHeard < 0;
    }

    boolean isOverdue(long now) {
        return waitsForCaller() && now - deadline > 0;
    }

    void expire() {
        channel.eventLoop().execute(() -> {
            if (!isOverdue(System.nanoTime())) {
                return;
            }
            if (phase == Phase.IDLE) {
                close();
            } else {
                beforeTimeOut.run();
                cut(Cause.SLOW);
            }
        });
    }

    private void enter(Phase next, Duration limit) {
        long now = System.nanoTime();
        lastHeard = now;
        deadline = now + limit.toNanos();
        phase = next;
    }

    /** From the first handler, to pass by Vert.x's. */
    @SuppressWarnings("FutureReturnValueIgnored") // A socket that fails to close leaves nothing to do.
    private void close() {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null) {
            first.close();
        }
    }
}
