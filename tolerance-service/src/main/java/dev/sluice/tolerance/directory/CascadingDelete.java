package dev.sluice.tolerance.directory;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Sql;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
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

    CascadingDelete(PolicyStore store) {
        this.store = store;
    }

    public Uni<Void> account(Change change, AccountEntity row) {
        return publishDeletes(change, List.of(row.fact()))
                .chain(() -> DirectoryTables.domains("account_id = $1", row.id))
                .chain(domains -> publishDomainDeletes(change, domains))
                .chain(() -> deleteAll("mailbox", "domain_id in (select id from domain where account_id = $1)", row.id))
                .chain(() -> deleteAll("domain", "account_id = $1", row.id))
                .chain(() -> Sql.run("delete from account where id = $1", row.id));
    }

    public Uni<Void> domain(Change change, DomainEntity row) {
        return DirectoryTables.domains("id = $1 or parent_id = $1", row.id)
                .chain(domains -> publishDomainDeletes(change, domains))
                .chain(() -> DirectoryTables.mailboxes(
                        "domain_id <> $1 and parent_id in (select id from mailbox where domain_id = $1)", row.id))
                .chain(aliasesElsewhere -> publishDeletes(change, aliasesElsewhere))
                .chain(() -> deleteAll("mailbox", "domain_id = $1", row.id))
                .chain(() -> Sql.run("delete from domain where id = $1", row.id));
    }

    /** The group's mailboxes stay. */
    public Uni<Void> group(Change change, GroupEntity row) {
        return DirectoryTables.mailboxes("group_id = $1", row.id)
                .chain(members -> DirectoryTables.regroup(change, members, null))
                .chain(() -> publishDeletes(change, List.of(row.fact())))
                .chain(() -> Sql.run("delete from user_group where id = $1", row.id));
    }

    public Uni<Void> mailbox(Change change, MailboxEntity row) {
        return DirectoryTables.mailboxes("id = $1 or parent_id = $1", row.id)
                .chain(mailboxes -> publishDeletes(change, mailboxes))
                .chain(() -> Sql.run("delete from mailbox where id = $1", row.id));
    }

    /** The caller must have deleted their aliases. */
    public Uni<Void> mailboxes(Change change, List<Mailbox> mailboxes) {
        return Sql.inChunks(
                mailboxes,
                chunk -> publishDeletes(change, chunk)
                        .chain(() -> Sql.run(
                                "delete from mailbox where id = any($1)", (Object) Sql.numbers(chunk, Mailbox::id))));
    }

    /** A foreign key would delete these in one statement, which for a large tenant would pass its deadline. */
    private static Uni<Void> deleteAll(String table, String condition, long id) {
        String sql = "delete from %1$s where id = any(array(select id from %1$s where %2$s limit 5000))"
                .formatted(table, condition);
        return Sql.untilNone(() -> Sql.update(sql, id));
    }

    private Uni<Void> publishDomainDeletes(Change change, List<Domain> domains) {
        return publishDeletes(change, domains)
                .chain(() -> Sql.each(
                        domains,
                        domain -> DirectoryTables.groups("domain_id = $1", domain.id())
                                .chain(groups -> publishDeletes(change, groups))
                                .chain(() -> DirectoryTables.eachMailboxPage(
                                        domain.id(), page -> publishDeletes(change, page)))));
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
