package dev.sluice.domainspam;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.store.policy.EntryTable;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class EntryLookupIT {
    private static final String ADD = """
            insert into list_entry (scope, id, kind, pattern, ip, spelling, enforced)
            select %s, n, 'block', 's' || n || '@x.example', false, '', false from generate_series(%d, %d) n
            """;

    /** It hides the real table from this transaction. Its statistics say that no list has a second entry. */
    private static final List<String> TABLE_THAT_JUST_GREW = List.of(
            "create temp table list_entry (like public.list_entry including all) on commit drop",
            ADD.formatted("'mailbox:' || n", 1, 200),
            "analyze list_entry",
            "discard plans",
            "set local plan_cache_mode = force_generic_plan");

    private static final String ROWS_READ = """
            select sum(pg_stat_get_xact_tuples_returned(indexrelid))::bigint from pg_index where indrelid = 'list_entry'::regclass
            """;

    @Inject
    Database database;

    @Inject
    EntryTable table;

    @Test
    void aLookupDoesNotReadAListThatHasGrownSinceItWasPlanned() {
        List<EntryTable.Identity> wanted = Stream.of("s2000@x.example", "absent@x.example")
                .map(pattern -> new EntryTable.Identity(Scope.domain(1), Kind.BLOCK, Pattern.ofCanonical(pattern)))
                .toList();

        long read = Sql.blocking(() -> database.transaction(tx -> Sql.each(TABLE_THAT_JUST_GREW, tx::run)
                        .chain(() -> table.find(tx, wanted))
                        .chain(() -> tx.run(ADD.formatted("'domain:1'", 1001, 3000)))
                        .chain(() -> table.find(tx, wanted))
                        .invoke(found -> assertThat(found).containsOnlyKeys(wanted.get(0)))
                        .chain(() -> tx.query(ROWS_READ, row -> row.number(0)))))
                .get(0);

        assertThat(read).isBetween(1L, 4L);
    }
}
