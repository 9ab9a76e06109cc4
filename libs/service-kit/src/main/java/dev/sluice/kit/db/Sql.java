package dev.sluice.kit.db;

import io.quarkus.vertx.VertxContextSupport;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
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

/** Parameters for set-based SQL, and ways to run the statements of one {@link Transaction} in sequence. */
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
}
