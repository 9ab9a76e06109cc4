package dev.sluice.kit.db;

import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work on one connection, which entities and set-based SQL share. Parameters are {@code $1, $2}; arrays are
 * {@code String[]}, {@code Long[]} and the like. It runs one statement at a time: chain them, or use {@link Sql#sideBySide}.
 */
public final class Transaction {
    private final Mutiny.Session session;
    private final SqlConnection connection;
    private volatile boolean ended;

    Transaction(Mutiny.Session session, SqlConnection connection) {
        this.session = session;
        this.connection = connection;
    }

    /** For entities. Panache's queries run in the same session. */
    public Mutiny.Session session() {
        return session;
    }

    public <T> Uni<List<T>> query(String sql, Function<SqlRow, T> read, @Nullable Object... parameters) {
        return execute(sql, parameters).map(result -> {
            List<T> rows = new ArrayList<>(result.size());
            result.forEach(row -> rows.add(read.apply(new SqlRow(row))));
            return rows;
        });
    }

    public <T> Uni<Optional<T>> first(String sql, Function<SqlRow, T> read, @Nullable Object... parameters) {
        return query(sql, read, parameters).map(rows -> rows.stream().findFirst());
    }

    /** Gives the number of rows changed. */
    public Uni<Integer> update(String sql, @Nullable Object... parameters) {
        return execute(sql, parameters).map(RowSet::rowCount);
    }

    public Uni<Void> run(String sql, @Nullable Object... parameters) {
        return update(sql, parameters).replaceWithVoid();
    }

    public void setRollbackOnly() {
        session.currentTransaction().markForRollback();
    }

    void end() {
        ended = true;
    }

    private Uni<RowSet<Row>> execute(String sql, @Nullable Object[] parameters) {
        return Uni.createFrom().emitter(emitter -> {
            // By now the pool may have lent the connection to another request.
            if (ended) {
                throw new IllegalStateException("the transaction has ended: " + sql);
            }
            connection.preparedQuery(sql).execute(Tuple.wrap(parameters)).onComplete(emitter::complete, emitter::fail);
        });
    }
}
