package dev.sluice.kit.db;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;
import io.vertx.sqlclient.spi.ConnectionFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * Opens the pool's connections, each of which is closed once its server has been unresponsive for too long. That fails the
 * statement that waits on it. The client's own idle time-out cannot: it says goodbye, and waits for the server to close.
 */
final class Connector implements Function<Context, Future<SqlConnection>> {
    private final ConnectionFactory factory;
    private final List<PgConnectOptions> servers;
    private final Duration readTimeout;
    private final AtomicInteger opened = new AtomicInteger();

    Connector(Vertx vertx, List<PgConnectOptions> servers, Duration readTimeout) {
        this.factory = PgDriver.INSTANCE.createConnectionFactory(vertx, servers.get(0));
        this.servers = List.copyOf(servers);
        this.readTimeout = readTimeout;
    }

    @Override
    public Future<SqlConnection> apply(Context context) {
        PgConnectOptions server = servers.get(Math.floorMod(opened.getAndIncrement(), servers.size()));
        Future<SqlConnection> opening = factory.connect(context, server).map(this::closeWhenUnresponsive);
        // A login that gets no answer must not keep its place in the pool.
        return opening.timeout(readTimeout.toMillis(), TimeUnit.MILLISECONDS).recover(failure -> {
            opening.onSuccess(SqlConnection::close);
            return Future.failedFuture(failure);
        });
    }

    /** The client has no public way to its socket. */
    private SqlConnection closeWhenUnresponsive(SqlConnection connection) {
        SocketConnectionBase socket = (SocketConnectionBase) ((SqlConnectionInternal) connection).unwrap();
        socket.socket()
                .channelHandlerContext()
                .pipeline()
                .addFirst(new IdleStateHandler(0, 0, readTimeout.toMillis(), TimeUnit.MILLISECONDS) {
                    @Override
                    @SuppressWarnings(
                            "FutureReturnValueIgnored") // The client learns of the close from its own handlers.
                    protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
                        context.close();
                    }
                });
        return connection;
    }
}
