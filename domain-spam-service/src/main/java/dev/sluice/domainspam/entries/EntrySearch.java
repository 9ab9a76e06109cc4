package dev.sluice.domainspam.entries;

import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.policy.EntryTable;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a scope's entries by some text in their pattern or note. The migration that makes {@code search_text} says how. */
@Singleton
class EntrySearch {
    private static final String SEARCH = """
            select found.* from (
                (select after_id, last_id from search_text
                 where scope = $1 and last_id > $2 and (text is null or strpos(text, (select lower($5))) > 0)
                 order by last_id)
                union all
                select coalesce(max(last_id), 0), 9223372036854775807 from search_text where scope = $1
                order by last_id) run,
            lateral (
                %s where scope = $1 and id > greatest(after_id, $2) and id <= last_id and ($4::text is null or kind = $4)
                  and (strpos(spelling, (select lower($5))) > 0 or strpos(pattern, (select lower($5))) > 0
                       or strpos(lower(note), (select lower($5))) > 0)
                order by id limit $3) found
            order by last_id, id limit $3
            """.formatted(EntryTable.SELECT);

    private final EntryTable entryTable;

    EntrySearch(EntryTable entryTable) {
        this.entryTable = entryTable;
    }

    /** A page in the order added. With no text, it holds every entry. */
    Uni<List<ListEntry>> page(
            Transaction tx, Scope scope, long afterId, int limit, @Nullable Kind kind, @Nullable String text) {
        return text == null
                ? entryTable.page(tx, scope, afterId, limit, kind)
                : tx.query(
                        SEARCH,
                        EntryTable::read,
                        scope.toString(),
                        afterId,
                        (long) limit,
                        kind == null ? null : kind.spelling(),
                        text);
    }
}
