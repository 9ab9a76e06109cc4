package dev.sluice.tolerance.directory;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import dev.sluice.store.policy.PolicyMover;
import dev.sluice.store.policy.PolicyStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Deletes an item with everything below it and its aliases. Each deleted item gets its own event, the outermost first, and the other
 * services purge their policy on those. Foreign keys remove the rows, and the API keys with them.
 */
@Singleton
public class CascadingDelete {
    private final PolicyStore store;
    private final DirectoryTables tables;
    private final PolicyMover mover;

    CascadingDelete(PolicyStore store, DirectoryTables tables, PolicyMover mover) {
        this.mover = mover;
        this.store = store;
        this.tables = tables;
    }

    public Uni<Void> account(Change change, AccountEntity row) {
        return publishDeletes(change, List.of(row.fact()))
                .chain(() -> tables.domains(change.tx(), "account_id = $1", row.id))
                .chain(domains -> publishDomainDeletes(change, domains))
                .chain(() -> deleteAll(
                        change.tx(), "mailbox", "domain_id in (select id from domain where account_id = $1)", row.id))
                .chain(() -> deleteAll(change.tx(), "domain", "account_id = $1", row.id))
                .chain(() -> change.tx().run("delete from account where id = $1", row.id));
    }

    public Uni<Void> domain(Change change, DomainEntity row) {
        return tables.domains(change.tx(), "id = $1 or parent_id = $1", row.id)
                .chain(domains -> publishDomainDeletes(change, domains))
                .chain(() -> tables.mailboxes(
                        change.tx(),
                        "domain_id <> $1 and parent_id in (select id from mailbox where domain_id = $1)",
                        row.id))
                .chain(aliasesElsewhere -> publishDeletes(change, aliasesElsewhere))
                .chain(() -> deleteAll(change.tx(), "mailbox", "domain_id = $1", row.id))
                .chain(() -> change.tx().run("delete from domain where id = $1", row.id));
    }

    /** The group's mailboxes stay. */
    public Uni<Void> group(Change change, GroupEntity row) {
        return tables.mailboxes(change.tx(), "group_id = $1", row.id)
                .chain(members -> tables.regroup(change, members, null))
                .chain(() -> publishDeletes(change, List.of(row.fact())))
                .chain(() -> change.tx().run("delete from user_group where id = $1", row.id));
    }

    public Uni<Void> mailbox(Change change, MailboxEntity row) {
        return tables.mailboxes(change.tx(), "id = $1 or parent_id = $1", row.id)
                .chain(mailboxes -> publishDeletes(change, mailboxes))
                .chain(() -> change.tx().run("delete from mailbox where id = $1", row.id));
    }

    /** The caller must have deleted their aliases. */
    public Uni<Void> mailboxes(Change change, List<Mailbox> mailboxes) {
        return Sql.inChunks(
                mailboxes,
                chunk -> publishDeletes(change, chunk)
                        .chain(() -> change.tx().run("delete from mailbox where id = any($1)", (Object)
                                Sql.numbers(chunk, Mailbox::id))));
    }

    /** Deletes a mailbox whose policy goes to {@code successor}. The caller must have deleted its aliases. */
    public Uni<Void> renamed(Change change, Mailbox mailbox, Mailbox successor) {
        return mover.copy(change, mailbox, successor)
                .chain(() -> mailboxes(change, List.of(mailbox.withRenamedTo(successor))));
    }

    /** A foreign key would delete these in one statement, which for a large tenant would pass its deadline. */
    private static Uni<Void> deleteAll(Transaction tx, String table, String condition, long id) {
        String sql = "delete from %1$s where id = any(array(select id from %1$s where %2$s limit 5000))"
                .formatted(table, condition);
        return Sql.untilNone(() -> tx.update(sql, id));
    }

    private Uni<Void> publishDomainDeletes(Change change, List<Domain> domains) {
        return publishDeletes(change, domains)
                .chain(() -> Sql.each(
                        domains,
                        domain -> tables.groups(change.tx(), "domain_id = $1", domain.id())
                                .chain(groups -> publishDeletes(change, groups))
                                .chain(() -> tables.eachMailboxPage(
                                        change.tx(), domain.id(), page -> publishDeletes(change, page)))));
    }

    /** Publishes that the items are gone, and drops their tolerances. */
    Uni<Void> publishDeletes(Change change, List<? extends DirectoryItem> items) {
        Map<Scope, Scope> lanes = items.stream().collect(Collectors.toMap(DirectoryItem::scope, DirectoryItem::lane));
        return change.record(items.stream()
                        .map(item -> new Edit(item.lane(), item, null))
                        .toList())
                .chain(() -> store.purge(change, lanes, scope -> change.version()));
    }
}
