package dev.sluice.store.change;

import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.input.Version;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The directory items that are gone, so that a write that raced with a delete cannot leave policy behind. */
@Singleton
public class DeletedScopes {

    /** Records deletes, and returns the scopes whose delete is newer than the one recorded before. */
    public Uni<List<Scope>> mark(Transaction tx, Map<Scope, Version> deletes) {
        return tx.query("""
                insert into deleted_scope (scope, generation, counter)
                select * from unnest($1::text[], $2::bigint[], $3::bigint[])
                on conflict (scope) do update set generation = excluded.generation, counter = excluded.counter, restored = false
                where (deleted_scope.generation, deleted_scope.counter) < (excluded.generation, excluded.counter)
                returning scope
                """, row -> Scope.parse(row.text(0)), columns(deletes));
    }

    /** Records that items exist, which cancels an older delete. That happens only after a restore of the directory. */
    public Uni<Void> unmark(Transaction tx, Map<Scope, Version> alive) {
        return tx.run("""
                update deleted_scope known set generation = seen.generation, counter = seen.counter, restored = true
                from unnest($1::text[], $2::bigint[], $3::bigint[]) as seen (scope, generation, counter)
                where known.scope = seen.scope and (known.generation, known.counter) < (seen.generation, seen.counter)
                """, columns(alive));
    }

    public Uni<Set<Scope>> among(Transaction tx, Collection<Scope> scopes) {
        return tx.query(
                        "select scope from deleted_scope where scope = any($1) and not restored",
                        row -> Scope.parse(row.text(0)),
                        (Object) Sql.texts(scopes, scope -> scope))
                .map(Set::copyOf);
    }

    /** Call it after {@link #mark}. */
    public Uni<Void> markRenamed(Transaction tx, Scope gone, Mailbox successor) {
        return tx.run(
                "update deleted_scope set renamed_to = $2 where scope = $1", gone.toString(), Json.write(successor));
    }

    public Uni<Optional<Mailbox>> renamedTo(Transaction tx, Scope gone) {
        return tx.first(
                "select renamed_to from deleted_scope where scope = $1 and renamed_to is not null",
                row -> Json.read(row.text(0), Mailbox.class),
                gone.toString());
    }

    Uni<Void> refuseAnyOf(Transaction tx, List<Scope> scopes) {
        return among(tx, scopes)
                .invoke(deleted -> {
                    if (!deleted.isEmpty()) {
                        throw Refusal.notFound("The %s has just been deleted."
                                .formatted(deleted.iterator().next().level().spelling()));
                    }
                })
                .replaceWithVoid();
    }

    private static Object[] columns(Map<Scope, Version> versions) {
        return new Object[] {
            Sql.texts(versions.keySet(), scope -> scope),
            Sql.numbers(versions.values(), Version::generation),
            Sql.numbers(versions.values(), Version::counter)
        };
    }
}
