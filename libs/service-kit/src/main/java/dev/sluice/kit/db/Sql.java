package dev.sluice.kit.db;

import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.vertx.VertxContextSupport;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Set-based SQL on the reactive connection of the current Panache session, so that entities and bulk statements share
 * one transaction. Parameters are {@code $1, $2}; arrays are {@code String[]}, {@code Long[]} and the like. A session
 * runs one statement at a time: chain them, or use {@link #sideBySide}.
 */
public final class Sql {
    /** How many rows one statement carries, which bounds the memory that a bulk write needs. */
    public static final int CHUNK = 1000;

    /**
     * An expression that makes the rest of a transaction plan each statement only once for a connection. For short writes
     * through indexes, where planning would be as much work as running.
     */
    public static final String PLAN_ONCE = "set_config('plan_cache_mode', 'force_generic_plan', true)";

    private Sql() {}

    /**
     * {@code = any(parameter)} for a few texts, in a query that is asked often. PostgreSQL plans a plain {@code any} anew each time,
     * since a short array looks cheaper than the ten items that a kept plan assumes. The subquery hides the length.
     */
    public static String isOneOf(String parameter) {
        return "= any((select %s::text[])::text[])".formatted(parameter);
    }

    public static <T> Uni<T> transaction(Supplier<Uni<T>> work) {
        return uncancellable(Panache.withTransaction(work));
    }

    /** For reads that must all see the database at one moment. */
    public static <T> Uni<T> snapshot(Supplier<Uni<T>> work) {
        return transaction(
                () -> run("set transaction isolation level repeatable read").chain(work::get));
    }

    /** For reads that need no transaction. */
    public static <T> Uni<T> session(Supplier<Uni<T>> work) {
        return uncancellable(Panache.withSession(work));
    }

    /** Runs database work from a thread that may block: a consumer, a scheduled job or a command. */
    public static <T> T blocking(Supplier<Uni<T>> work) {
        try {
            return VertxContextSupport.subscribeAndAwait(work);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new CompletionException(e);
        }
    }

    public static <T> Uni<List<T>> query(String sql, Function<SqlRow, T> read, @Nullable Object... parameters) {
        return execute(sql, parameters).map(result -> {
            List<T> rows = new ArrayList<>(result.size());
            result.forEach(row -> rows.add(read.apply(new SqlRow(row))));
            return rows;
        });
    }

    public static <T> Uni<Optional<T>> first(String sql, Function<SqlRow, T> read, @Nullable Object... parameters) {
        return query(sql, read, parameters).map(rows -> rows.stream().findFirst());
    }

    /** Gives the number of rows changed. */
    public static Uni<Integer> update(String sql, @Nullable Object... parameters) {
        return execute(sql, parameters).map(RowSet::rowCount);
    }

    public static Uni<Void> run(String sql, @Nullable Object... parameters) {
        return update(sql, parameters).replaceWithVoid();
    }

    /**
     * Runs two chains of statements that need nothing of each other, so that PostgreSQL works on one while the other's next
     * statement is being made. It ends only when both have, and then with the earlier failure, if any.
     */
    public static Uni<Void> sideBySide(Uni<Void> one, Uni<Void> other) {
        AtomicReference<@Nullable Throwable> first = new AtomicReference<>();
        Consumer<Throwable> note = failure -> first.compareAndSet(null, failure);
        return Uni.combine()
                .all()
                .unis(one.onFailure().invoke(note), other.onFailure().invoke(note))
                .collectFailures()
                .discardItems()
                .onFailure()
                .transform(all -> Objects.requireNonNullElse(first.get(), all));
    }

    /** Repeats a step until it changes no row. For deletes that one statement could not finish within its deadline. */
    public static Uni<Void> untilNone(Supplier<Uni<Integer>> step) {
        return Multi.createBy()
                .repeating()
                .uni(step::get)
                .whilst(changed -> changed > 0)
                .onItem()
                .ignoreAsUni();
    }

    /** Runs {@code step} for one item after the other. */
    public static <T> Uni<Void> each(Iterable<T> items, Function<T, Uni<?>> step) {
        return Multi.createFrom()
                .iterable(items)
                .onItem()
                .transformToUniAndConcatenate(item -> step.apply(item).replaceWithVoid())
                .onItem()
                .ignoreAsUni();
    }

    /** Runs {@code step} for one chunk of {@code items} after the other, and not at all when there are none. */
    public static <T> Uni<Void> inChunks(List<T> items, Function<List<T>, Uni<?>> step) {
        List<List<T>> chunks = new ArrayList<>();
        for (int start = 0; start < items.size(); start += CHUNK) {
            chunks.add(items.subList(start, Math.min(start + CHUNK, items.size())));
        }
        return each(chunks, step);
    }

    /** Runs {@code step} on one page of {@link #CHUNK} rows after the other. {@code after} reads the page that follows a row, or the first. */
    public static <T> Uni<Void> eachPage(
            Function<Optional<T>, Uni<List<T>>> after, Function<? super List<T>, Uni<?>> step) {
        AtomicReference<T> last = new AtomicReference<>();
        return Multi.createBy()
                .repeating()
                .uni(() -> after.apply(Optional.ofNullable(last.get())).call(page -> {
                    page.forEach(last::set);
                    return step.apply(page);
                }))
                .whilst(page -> page.size() == CHUNK)
                .onItem()
                .ignoreAsUni();
    }

    public static <T> String[] texts(Collection<T> items, Function<T, @Nullable Object> column) {
        return items.stream()
                .map(column)
                .map(value -> Objects.toString(value, null))
                .toArray(String[]::new);
    }

    public static <T> Long[] numbers(Collection<T> items, Function<T, @Nullable Long> column) {
        return items.stream().map(column).toArray(Long[]::new);
    }

    public static <T> Boolean[] flags(Collection<T> items, Predicate<T> column) {
        return items.stream().map(column::test).toArray(Boolean[]::new);
    }

    private static Uni<RowSet<Row>> execute(String sql, @Nullable Object[] parameters) {
        // Asking for the session fails when none is open,
        // and so keeps a statement off a connection that was given back.
        return Panache.getSession()
                .chain(() -> Uni.createFrom()
                        .emitter(emitter -> SessionPool.lent()
                                .preparedQuery(sql)
                                .execute(Tuple.wrap(parameters))
                                .onComplete(emitter::complete, emitter::fail)));
    }

    // A client that hangs up cancels its request's Uni, and a session must not be closed in mid-statement.
    private static <T> Uni<T> uncancellable(Uni<T> work) {
        return Uni.createFrom().emitter(emitter -> work.subscribe().with(emitter::complete, emitter::fail));
    }
}
