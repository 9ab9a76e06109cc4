package dev.sluice.kit.db;

import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.AsyncResult;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgPool;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PrepareOptions;
import io.vertx.sqlclient.PreparedQuery;
import io.vertx.sqlclient.Query;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import java.util.function.Function;

/**
 * The connection pool, which tells {@link Database} the connection that a Hibernate session took as it opened. Hibernate
 * Reactive has no public way to that.
 */
@SuppressWarnings("deprecation") // Quarkus casts the pool to PgPool.
final class SessionPool implements PgPool {
    private static final String LENT = "sluice.connection";

    private final Pool pool;

    SessionPool(Pool pool) {
        this.pool = pool;
    }

    /** The connection that was last lent to the current context. */
    static SqlConnection lent() {
        return Vertx.currentContext().getLocal(LENT);
    }

    @Override
    public Future<SqlConnection> getConnection() {
        Context borrower = Vertx.currentContext();
        return pool.getConnection().map(connection -> {
            if (borrower != null && VertxContext.isDuplicatedContext(borrower)) {
                borrower.putLocal(LENT, connection);
            }
            return connection;
        });
    }

    @Override
    public void getConnection(Handler<AsyncResult<SqlConnection>> handler) {
        getConnection().onComplete(handler);
    }

    @Override
    public Query<RowSet<Row>> query(String sql) {
        return pool.query(sql);
    }

    @Override
    public PreparedQuery<RowSet<Row>> preparedQuery(String sql) {
        return pool.preparedQuery(sql);
    }

    @Override
    public PreparedQuery<RowSet<Row>> preparedQuery(String sql, PrepareOptions options) {
        return pool.preparedQuery(sql, options);
    }

    @Override
    public PgPool connectHandler(Handler<SqlConnection> handler) {
        pool.connectHandler(handler);
        return this;
    }

    @Override
    public PgPool connectionProvider(Function<Context, Future<SqlConnection>> provider) {
        pool.connectionProvider(provider);
        return this;
    }

    @Override
    public int size() {
        return pool.size();
    }

    @Override
    public void close(Handler<AsyncResult<Void>> handler) {
        pool.close(handler);
    }

    @Override
    public Future<Void> close() {
        return pool.close();
    }
}
