package dev.sluice.tolerance.directory;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.change.Change;
import dev.sluice.kit.change.Edit;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.policy.PolicyStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Deletes an item with all that hangs on it. Each deleted item gets its own event, the outermost first, and the other
 * services purge their policy on those. Foreign keys remove the rows, and the API keys with them.
 */
@Singleton
public class Removal {
    private final PolicyStore store;

    Removal(PolicyStore store) {
        this.store = store;
    }

    public Uni<Void> account(Change change, AccountRow row) {
        return announce(change, List.of(row.fact()))
                .chain(() -> Items.domains("account_id = $1", row.id))
                .chain(domains -> announceDomains(change, domains))
                .chain(() -> Sql.run("delete from account where id = $1", row.id));
    }

    public Uni<Void> domain(Change change, DomainRow row) {
        return Items.domains("id = $1 or parent_id = $1", row.id)
                .chain(domains -> announceDomains(change, domains))
                .chain(() -> Items.mailboxes(
                        "domain_id <> $1 and parent_id in (select id from mailbox where domain_id = $1)", row.id))
                .chain(aliasesElsewhere -> announce(change, aliasesElsewhere))
                .chain(() -> Sql.run("delete from domain where id = $1", row.id));
    }

    /** The group's mailboxes stay. */
    public Uni<Void> group(Change change, GroupRow row) {
        return Items.mailboxes("group_id = $1", row.id)
                .chain(members -> Items.regroup(change, members, null))
                .chain(() -> announce(change, List.of(row.fact())))
                .chain(() -> Sql.run("delete from user_group where id = $1", row.id));
    }

    public Uni<Void> mailbox(Change change, MailboxRow row) {
        return Items.mailboxes("id = $1 or parent_id = $1", row.id)
                .chain(mailboxes -> announce(change, mailboxes))
                .chain(() -> Sql.run("delete from mailbox where id = $1", row.id));
    }

    private Uni<Void> announceDomains(Change change, List<Domain> domains) {
        return announce(change, domains)
                .chain(() -> Sql.each(
                        domains,
                        domain -> Items.groups("domain_id = $1", domain.id())
                                .chain(groups -> announce(change, groups))
                                .chain(() -> Items.eachMailboxPage(domain.id(), page -> announce(change, page)))));
    }

    /** Publishes that the items are gone, and drops their tolerances. */
    Uni<Void> announce(Change change, List<? extends DirectoryItem> items) {
        Map<Scope, Scope> lanes = items.stream().collect(Collectors.toMap(DirectoryItem::scope, DirectoryItem::lane));
        return change.record(items.stream()
                        .map(item -> new Edit(item.lane(), item, null))
                        .toList())
                .chain(() -> store.purge(change, lanes, scope -> change.version()));
    }
}
