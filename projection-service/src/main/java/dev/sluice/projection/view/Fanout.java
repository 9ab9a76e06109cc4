package dev.sluice.projection.view;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Set;

/** Applies a provider's or account's change to its domains, one page in each transaction, so that others need not wait. */
public final class Fanout {
    private static final String ADD = """
            insert into fanout (name, batch)
            select distinct name, $1::bigint from item where %s
            on conflict (name) do nothing
            """;
    private static final String NEXT_PAGE = """
            delete from fanout where name = any(array(select name from fanout order by batch limit 500))
            returning name
            """;

    private Fanout() {}

    /** Queues the domains of the provider or the accounts among {@code scopes}. Returns whether there was such a scope. */
    static Uni<Boolean> add(ViewTransaction view, Set<Scope> scopes) {
        if (scopes.contains(Scope.PROVIDER)) {
            return view.tx()
                    .run(ADD.formatted("parent ^@ 'account:'"), view.batch())
                    .replaceWith(true);
        }
        List<Scope> accounts =
                scopes.stream().filter(scope -> scope.level() == Level.ACCOUNT).toList();
        return accounts.isEmpty()
                ? Uni.createFrom().item(false)
                : view.tx()
                        .run(ADD.formatted("parent = any($2)"), view.batch(), Sql.texts(accounts, scope -> scope))
                        .replaceWith(true);
    }

    public static Uni<Void> advance(ViewTransaction view) {
        return view.tx()
                .query(NEXT_PAGE, row -> new RecordName(row.text(0), null))
                .chain(names -> Recompute.all(view, names, null));
    }

    /** How many domains are queued. */
    public static Uni<Long> pending(Transaction tx) {
        return tx.query("select count(*) from fanout", row -> row.number(0)).map(counts -> counts.get(0));
    }
}
