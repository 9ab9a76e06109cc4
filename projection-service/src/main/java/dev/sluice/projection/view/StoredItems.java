package dev.sluice.projection.view;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.input.Fact;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The stored directory. Lookups find only domains and mailboxes that are not deleted. */
final class StoredItems {
    private static final String STORE = """
            insert into item (key, generation, counter, content, name, parent, member_of, alias_of)
            select * from unnest($1::text[], $2::bigint[], $3::bigint[], $4::text[],
                                 $5::text[], $6::text[], $7::text[], $8::text[])
            on conflict (key) do update set (generation, counter, content, name, parent, member_of, alias_of) =
                (excluded.generation, excluded.counter, excluded.content,
                 excluded.name, excluded.parent, excluded.member_of, excluded.alias_of)
            """;

    /** The columns that items are found by. */
    enum By {
        KEY,
        NAME,
        PARENT,
        MEMBER_OF,
        ALIAS_OF
    }

    /** An item without its content, since a domain can have very many. */
    record ItemRef(String key, String name, String parent) {
        boolean isDomain() {
            return key.startsWith("domain:");
        }

        String local() {
            return name.substring(0, name.length() - parent.length() - 1);
        }
    }

    private record Columns(
            @Nullable String name,
            @Nullable Scope parent,
            @Nullable Scope memberOf,
            @Nullable Scope aliasOf) {}

    private StoredItems() {}

    static Uni<Void> store(Transaction tx, List<Input> inputs) {
        return Sql.inChunks(inputs, chunk -> {
            List<Columns> columns =
                    chunk.stream().map(input -> columns(input.event().after())).toList();
            return tx.run(
                    STORE,
                    Sql.texts(chunk, Input::key),
                    Sql.numbers(chunk, input -> input.event().version().generation()),
                    Sql.numbers(chunk, input -> input.event().version().counter()),
                    Sql.texts(chunk, StoredItems::content),
                    Sql.texts(columns, Columns::name),
                    Sql.texts(columns, Columns::parent),
                    Sql.texts(columns, Columns::memberOf),
                    Sql.texts(columns, Columns::aliasOf));
        });
    }

    static @Nullable String content(Input input) {
        Fact after = input.event().after();
        return after == null ? null : Json.write(after);
    }

    static String mailboxName(String local, long domainId) {
        return local + "@" + Scope.domain(domainId);
    }

    static Uni<List<ItemRef>> refs(Transaction tx, By column, Collection<?> values) {
        return values.isEmpty()
                ? Uni.createFrom().item(List.of())
                : tx.query(
                        select("key, name, parent", column),
                        row -> new ItemRef(row.text(0), row.text(1), row.text(2)),
                        (Object) Sql.texts(values, value -> value));
    }

    static Uni<List<DirectoryItem>> find(Transaction tx, By column, Collection<?> values) {
        return values.isEmpty()
                ? Uni.createFrom().item(List.of())
                : tx.query(
                        select("content", column), row -> (DirectoryItem) Json.read(row.text(0), Fact.class), (Object)
                                Sql.texts(values, value -> value));
    }

    // Not "name is not null", which would offer the planner the index of names for any lookup.
    private static String select(String columns, By column) {
        return "select %s from item where %s = any($1) and length(name) > 0"
                .formatted(columns, column.name().toLowerCase(Locale.ROOT));
    }

    private static Columns columns(@Nullable Fact fact) {
        if (fact instanceof Domain domain) {
            return new Columns(
                    domain.name().value(),
                    Scope.account(domain.accountId()),
                    null,
                    scope(domain.aliasOf(), Scope::domain));
        }
        if (fact instanceof Mailbox mailbox) {
            return new Columns(
                    mailboxName(mailbox.name().value(), mailbox.domainId()),
                    Scope.domain(mailbox.domainId()),
                    scope(mailbox.groupId(), Scope::group),
                    scope(mailbox.aliasOf(), Scope::mailbox));
        }
        return new Columns(null, null, null, null);
    }

    /** Throws for an item that refers to an id that no scope can have. */
    static void check(Fact fact) {
        columns(fact);
    }

    private static @Nullable Scope scope(@Nullable Long id, LongFunction<Scope> level) {
        return id == null ? null : level.apply(id);
    }
}
