package dev.sluice.tolerance.mailprotector.rails;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.answer.LongAnswers;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.quarkus.hibernate.reactive.panache.PanacheQuery;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** The part of a collection that a request asks for, yet to be read. */
public record RailsCollection<T>(
        String name, Supplier<PanacheQuery<T>> rows, int offset, int limit, Function<T, RailsXml> xml) {
    /** The database sorts all rows anew for each page, so a page of a long answer is large. */
    private static final int PAGE = 5 * Sql.CHUNK;

    public Uni<Response> reply(Database database, LongAnswers answers, Scope tenant) {
        if (limit <= Sql.CHUNK) {
            return database.read(tx -> page(0, limit))
                    .map(items -> RailsXml.array(name, items).reply(200).build());
        }
        return RailsArray.reply(database, answers, tenant, name, (tx, array) -> addFrom(tx, 0, array));
    }

    private Uni<Void> addFrom(Transaction tx, int from, RailsArray array) {
        // The first is small, since it is also read before a long answer leaves the queue.
        int wanted = Math.min(from == 0 ? Sql.CHUNK : PAGE, limit - from);
        return page(from, wanted)
                .invoke(tx.session()::clear)
                .call(array::add)
                .chain(items -> items.size() < wanted || from + wanted == limit
                        ? Uni.createFrom().voidItem()
                        : addFrom(tx, from + wanted, array));
    }

    private Uni<List<RailsXml>> page(int from, int count) {
        return rows.get()
                .range(offset + from, offset + from + count - 1)
                .list()
                .map(found -> found.stream().map(xml).toList());
    }
}
