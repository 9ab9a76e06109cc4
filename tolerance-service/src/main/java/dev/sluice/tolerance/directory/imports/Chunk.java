package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.directory.Mailbox;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.DirectoryTables;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The mailboxes that some rows of an import name, as those rows leave them, and the writes that this takes. */
final class Chunk {
    private final DirectoryTables tables;

    private final Map<NameInDomain, Mailbox> byName = new HashMap<>();
    private final Map<Long, Mailbox> byId = new HashMap<>();
    private final List<Mailbox> deleted = new ArrayList<>();
    private final List<Mailbox> added = new ArrayList<>();
    private final List<Edit> edited = new ArrayList<>();

    private Chunk(DirectoryTables tables) {
        this.tables = tables;
    }

    /**
     * Reads these names, and the targets of those among {@code targets} that are aliases themselves.
     *
     * @param unwritten mailboxes that count in place of the stored ones of their names
     */
    static Uni<Chunk> read(
            Transaction tx,
            DirectoryTables tables,
            List<NameInDomain> own,
            List<NameInDomain> targets,
            Map<NameInDomain, Mailbox> unwritten) {
        Chunk chunk = new Chunk(tables);
        List<NameInDomain> names = new ArrayList<>(own);
        names.addAll(targets);
        return tables.mailboxes(
                        tx,
                        "id = any(array(select (select id from mailbox where domain_id = d and name = n) from unnest($1::bigint[], $2::text[]) as wanted (d, n)))",
                        Sql.numbers(names, NameInDomain::domainId),
                        Sql.texts(names, NameInDomain::name))
                .invoke(found -> found.forEach(chunk::put))
                .invoke(() -> names.stream()
                        .map(unwritten::get)
                        .filter(Objects::nonNull)
                        .forEach(chunk::put))
                .chain(() -> Sql.inChunks(
                        targets.stream()
                                .flatMap(name -> chunk.find(name).stream())
                                .map(Mailbox::aliasOf)
                                .filter(Objects::nonNull)
                                .toList(),
                        ids -> tables.mailboxes(tx, "id = any($1)", (Object) Sql.numbers(ids, id -> id))
                                .invoke(found -> found.forEach(target -> chunk.byId.put(target.id(), target)))))
                .replaceWith(chunk);
    }

    Optional<Mailbox> find(NameInDomain name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** The mailbox itself, or an alias's target if that was read. */
    Optional<Mailbox> real(Mailbox mailbox) {
        return mailbox.aliasOf() == null ? Optional.of(mailbox) : Optional.ofNullable(byId.get(mailbox.aliasOf()));
    }

    /** Makes it known to later rows, and writes nothing. */
    void put(Mailbox mailbox) {
        byName.put(NameInDomain.of(mailbox), mailbox);
        byId.put(mailbox.id(), mailbox);
    }

    void add(Mailbox mailbox) {
        added.add(mailbox);
        put(mailbox);
    }

    void edit(Mailbox before, Mailbox after) {
        edited.add(new Edit(after.lane(), before, after));
        put(after);
    }

    void deleteAlias(Mailbox alias) {
        deleted.add(alias);
    }

    Uni<Void> write(Change change, CascadingDelete delete) {
        return delete.mailboxes(change, deleted)
                .chain(() -> tables.addMailboxes(change, added))
                .chain(() -> tables.editMailboxes(change, edited));
    }
}
