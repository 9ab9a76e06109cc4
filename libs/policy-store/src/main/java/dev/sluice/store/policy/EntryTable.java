package dev.sluice.store.policy;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Edit;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes list entries, a set at a time. */
@Singleton
public class EntryTable {
    /** The columns that {@link #read} takes. */
    public static final String SELECT =
            "select id, scope, kind, pattern, spelling, note, expires_at, enforced, verified from list_entry ";

    // Each lookup must be one probe of the right index. While the table is small the planner takes either index for an
    // equality, and keeps that plan as an import fills the table. A range in one index's order leaves it no choice.
    private static final String FIND = """
            select found.* from unnest($1::text[], $2::text[], $3::text[]) as wanted (s, k, p), lateral (
                %s where (pattern, scope, kind) >= (p, s, k) and pattern <= p order by pattern, scope, kind limit 1) found
            where scope = s and kind = k
            """.formatted(SELECT);
    private static final String DELETE = """
            delete from list_entry where ctid = any(array(
                select found.ctid from unnest($1::text[], $2::bigint[]) as gone (s, i), lateral (
                    select ctid, id from list_entry where scope = s and id >= i order by id limit 1) found
                where id = i))
            """;

    /** What identifies an entry. */
    public record Identity(Scope scope, Kind kind, Pattern pattern) {
        public static Identity of(ListEntry entry) {
            return new Identity(entry.scope(), entry.kind(), entry.pattern());
        }
    }

    /** The spellings on one list that have not expired, in the order added. */
    public Uni<List<String>> spellings(Transaction tx, Scope scope, Kind kind, boolean ip, int limit) {
        return tx.query("""
                select spelling from list_entry
                where scope = $1 and kind = $2 and ip = $3 and (expires_at is null or expires_at > now())
                order by id limit $4
                """, row -> row.text(0), scope.toString(), kind.spelling(), ip, (long) limit);
    }

    /** A page of a scope's entries in the order added, optionally of one kind. */
    public Uni<List<ListEntry>> page(Transaction tx, Scope scope, long afterId, int limit, @Nullable Kind kind) {
        return tx.query(
                SELECT + "where scope = $1 and id > $2 and ($4::text is null or kind = $4) order by id limit $3",
                EntryTable::read,
                scope.toString(),
                afterId,
                (long) limit,
                kind == null ? null : kind.spelling());
    }

    /** Runs {@code step} on all of a scope's entries, one page at a time. */
    public Uni<Void> eachPage(Transaction tx, Scope scope, Function<? super List<ListEntry>, Uni<?>> step) {
        return Sql.<ListEntry>eachPage(
                last -> page(tx, scope, last.map(ListEntry::id).orElse(0L), Sql.CHUNK, null), step);
    }

    public Uni<Optional<ListEntry>> byId(Transaction tx, Scope scope, long id) {
        return tx.first(SELECT + "where scope = $1 and id = $2", EntryTable::read, scope.toString(), id);
    }

    public Uni<List<ListEntry>> byIds(Transaction tx, Scope scope, Collection<Long> ids) {
        return tx.query(
                SELECT + "where scope = $1 and id = any($2) order by id",
                EntryTable::read,
                scope.toString(),
                Sql.numbers(ids, id -> id));
    }

    public Uni<Map<Identity, ListEntry>> find(Transaction tx, List<Identity> wanted) {
        Map<Identity, ListEntry> found = new HashMap<>();
        return Sql.inChunks(
                        wanted,
                        chunk -> tx.query(
                                        FIND,
                                        EntryTable::read,
                                        Sql.texts(chunk, Identity::scope),
                                        Sql.texts(
                                                chunk,
                                                identity -> identity.kind().spelling()),
                                        Sql.texts(
                                                chunk,
                                                identity -> identity.pattern().canonical()))
                                .invoke(entries -> entries.forEach(entry -> found.put(Identity.of(entry), entry))))
                .replaceWith(found);
    }

    Uni<List<Long>> newIds(Transaction tx, int count) {
        return tx.query(
                "select nextval('entry_id') from generate_series(1, $1) order by 1", row -> row.number(0), count);
    }

    Uni<Void> store(Transaction tx, List<Edit> edits) {
        List<Edit> replaced =
                edits.stream().filter(edit -> edit.before() != null).toList();
        List<Edit> written = edits.stream().filter(edit -> edit.after() != null).toList();
        return Sql.inChunks(replaced, chunk -> delete(tx, chunk))
                .chain(() -> Sql.inChunks(written, chunk -> insert(tx, chunk)));
    }

    /** Adds {@code more} to a scope's count of entries, and returns the new count. Counting the rows would cost each write a scan. */
    Uni<Long> count(Transaction tx, Scope scope, Scope lane, long more) {
        return tx.query("""
                insert into list_size (scope, lane, entries) values ($1, $2, $3)
                on conflict (scope) do update set entries = list_size.entries + excluded.entries returning entries
                """, row -> row.number(0), scope.toString(), lane.toString(), more)
                .map(counts -> counts.get(0));
    }

    private static Uni<Void> delete(Transaction tx, List<Edit> chunk) {
        return tx.run(
                DELETE,
                Sql.texts(chunk, edit -> edit.subject().scope()),
                Sql.numbers(chunk, edit -> ((ListEntry) requireNonNull(edit.before())).id()));
    }

    private static Uni<Void> insert(Transaction tx, List<Edit> chunk) {
        List<ListEntry> entries =
                chunk.stream().map(edit -> (ListEntry) edit.subject()).toList();
        return tx.run(
                """
                insert into list_entry (id, scope, kind, pattern, ip, spelling, note, expires_at, enforced, verified)
                select * from unnest($1::bigint[], $2::text[], $3::text[], $4::text[], $5::boolean[], $6::text[], $7::text[], $8::text[]::timestamptz[], $9::boolean[], $10::boolean[])
                """,
                Sql.numbers(entries, ListEntry::id),
                Sql.texts(entries, ListEntry::scope),
                Sql.texts(entries, entry -> entry.kind().spelling()),
                Sql.texts(entries, entry -> entry.pattern().canonical()),
                Sql.flags(entries, entry -> entry.pattern().isIp()),
                Sql.texts(entries, ListEntry::spelling),
                Sql.texts(entries, ListEntry::note),
                Sql.texts(entries, ListEntry::expiresAt),
                Sql.flags(entries, ListEntry::enforced),
                Sql.flags(entries, ListEntry::verified));
    }

    public static ListEntry read(SqlRow row) {
        return new ListEntry(
                row.number(0),
                Scope.parse(row.text(1)),
                Typed.choice("kind", Kind.values(), row.text(2)),
                Pattern.ofCanonical(row.text(3)),
                row.text(4),
                row.textOrNull(5),
                row.timeOrNull(6),
                row.flag(7),
                row.flag(8));
    }
}
