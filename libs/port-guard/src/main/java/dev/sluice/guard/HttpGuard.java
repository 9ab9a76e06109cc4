package dev.sluice.guard;

import io.netty.channel.ChannelPipeline;
import io.netty.util.AttributeKey;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;
import java.time.Duration;
import java.util.Objects;

/**
 * The connection handler of an HTTP/1 server, which must have HTTP/2 turned off. It works in Netty's pipeline, since
 * Vert.x tells of a request only once its head is whole.
 */
public final class HttpGuard implements Handler<HttpConnection> {
    private static final AttributeKey<Connection> CONNECTION = AttributeKey.valueOf(Connection.class.getName());

    private final OpenConnections connections;
    private final Times times;

    /**
     * How long a caller may take.
     *
     * @param head to send a request's line and headers, and a new connection's first
     * @param body to send the body, and again to read the answer
     * @param idle between requests
     */
    public record Times(Duration head, Duration body, Duration idle) {}

    public HttpGuard(OpenConnections connections, Times times) {
        this.connections = connections;
        this.times = times;
    }

    /** See {@link Connection#trust}. */
    public static void trust(HttpConnection http) {
        Objects.requireNonNull(
                        ((ConnectionBase) http).channel().attr(CONNECTION).get())
                .trust();
    }

    @Override
    public void handle(HttpConnection http) {
        ConnectionBase socket = (ConnectionBase) http;
        Connection connection = connections.admit(socket);
        socket.channel().attr(CONNECTION).set(connection);
        HttpProgress progress = new HttpProgress(connection, times);
        ChannelPipeline pipeline = socket.channel().pipeline();
        pipeline.addFirst(progress.bytes());
        pipeline.addBefore(socket.channelHandlerContext().name(), null, progress);
    }
}
