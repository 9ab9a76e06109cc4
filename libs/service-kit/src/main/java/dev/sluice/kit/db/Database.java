package dev.sluice.kit.db;

import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.function.Function;

/** The service's database. A call from inside another's work joins that transaction, and takes no second connection. */
@Singleton
public class Database {
    /** Commits when the work succeeds, and rolls back when it fails. */
    public <T> Uni<T> transaction(Function<Transaction, Uni<T>> work) {
        return uncancellable(Panache.withTransaction(() -> run(work)));
    }

    /** For reads that must all see the database at one moment. */
    public <T> Uni<T> snapshot(Function<Transaction, Uni<T>> work) {
        return transaction(
                tx -> tx.run("set transaction isolation level repeatable read").chain(() -> work.apply(tx)));
    }

    /** In autocommit mode, which saves two round trips: each statement is a transaction of its own. */
    public <T> Uni<T> read(Function<Transaction, Uni<T>> work) {
        return uncancellable(Panache.withSession(() -> run(work)));
    }

    private static <T> Uni<T> run(Function<Transaction, Uni<T>> work) {
        return Panache.getSession().chain(session -> {
            Transaction tx = new Transaction(session, SessionPool.lent());
            return Uni.createFrom()
                    .<T>deferred(() -> work.apply(tx))
                    .onTermination()
                    .invoke(tx::end);
        });
    }

    // A client that hangs up cancels its request's Uni, and a session must not be closed in mid-statement.
    private static <T> Uni<T> uncancellable(Uni<T> work) {
        return Uni.createFrom().emitter(emitter -> work.subscribe().with(emitter::complete, emitter::fail));
    }
}
