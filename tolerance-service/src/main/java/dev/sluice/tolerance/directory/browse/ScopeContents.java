package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/** Finds what is in a scope. */
@Singleton
class ScopeContents {
    private static final String ITEMS = """
            select level, scope, name, target, id from (
                select 1 as rank, 'account' as level, 'account:' || id as scope, name, null::text as target, id::text as number,
                       id as account_id, null::bigint as domain_id, null::bigint as group_id, id from account
                union all
                select 2, 'domain', 'domain:' || d.name, d.name, parent.name, null, d.account_id, coalesce(d.parent_id, d.id), null, d.id
                from domain d left join domain parent on parent.id = d.parent_id
                union all
                select 3, 'group', 'group:' || g.id, g.name, null, null, d.account_id, d.id, null, g.id
                from user_group g join domain d on d.id = g.domain_id
                union all
                select 4, 'mailbox', 'mailbox:' || m.name || '@' || d.name, m.name || '@' || d.name,
                       (select t.name || '@' || home.name from mailbox t join domain home on home.id = t.domain_id where t.id = m.parent_id),
                       null, d.account_id, d.id, m.group_id, m.id
                from mailbox m join domain d on d.id = m.domain_id
            ) item
            where %s and rank between $2 and $3 and ($4 = '' or strpos(lower(name), lower($4)) > 0 or number = $4)
            order by rank, name, scope limit $5 offset $6
            """;

    /** With no search, what is directly in the scope. With one, whatever matches at any depth. */
    Uni<List<ScopeItem>> of(Transaction tx, Scope scope, String search, int limit, long offset) {
        if (scope.level() == Level.MAILBOX) {
            return Uni.createFrom().item(List.of());
        }
        String within = scope.level() == Level.PROVIDER
                ? "$1::bigint is not null"
                : scope.level().spelling() + "_id = $1";
        int first = switch (scope.level()) {
            case PROVIDER -> 1;
            case ACCOUNT -> 2;
            case DOMAIN -> 3;
            case GROUP, MAILBOX -> 4;
        };
        int last = search.isEmpty() && first < 3 ? first : 4;
        return tx.query(
                ITEMS.formatted(within), ScopeContents::item, scope.id(), first, last, search, (long) limit, offset);
    }

    /** An alias as itself. */
    Uni<ScopeItem> one(Transaction tx, Scope scope) {
        int rank =
                List.of(Level.ACCOUNT, Level.DOMAIN, Level.GROUP, Level.MAILBOX).indexOf(scope.level()) + 1;
        return tx.first(ITEMS.formatted("id = $1"), ScopeContents::item, scope.id(), rank, rank, "", 1L, 0L)
                .map(found -> found.orElseThrow(() -> Refusal.notFound("It has just been deleted.")));
    }

    private static ScopeItem item(SqlRow row) {
        return new ScopeItem(row.text(0), row.text(1), row.text(2), row.textOrNull(3), row.number(4));
    }
}
