package dev.sluice.tolerance.directory;

import dev.sluice.events.Typed;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Account;
import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Group;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Edit;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and writes the directory in bulk, as facts. A {@code condition} is SQL, and must never hold a client's text. */
@Singleton
public class DirectoryTables {

    public Uni<List<Account>> accounts(Transaction tx, String condition, Object... parameters) {
        return tx.query(
                "select id, name from account where " + condition,
                row -> new Account(row.number(0), row.text(1)),
                parameters);
    }

    public Uni<List<Domain>> domains(Transaction tx, String condition, Object... parameters) {
        return tx.query(
                "select id, account_id, name, parent_id from domain where " + condition,
                row -> new Domain(row.number(0), row.number(1), new DomainName(row.text(2)), row.numberOrNull(3)),
                parameters);
    }

    public Uni<List<Group>> groups(Transaction tx, String condition, Object... parameters) {
        return tx.query(
                "select id, domain_id, name from user_group where " + condition,
                row -> new Group(row.number(0), row.number(1), row.text(2)),
                parameters);
    }

    public Uni<List<Mailbox>> mailboxes(Transaction tx, String condition, Object... parameters) {
        return tx.query(
                "select id, domain_id, group_id, name, user_type, mailbox_type, parent_id, forwards from mailbox where "
                        + condition,
                row -> new Mailbox(
                        row.number(0),
                        row.number(1),
                        row.numberOrNull(2),
                        new LocalPart(row.text(3)),
                        Typed.choice("user_type", UserType.values(), row.text(4)),
                        Typed.choice("mailbox_type", MailboxType.values(), row.text(5)),
                        row.numberOrNull(6),
                        row.flag(7),
                        null),
                parameters);
    }

    /** Runs {@code step} on the mailboxes of one domain, one page at a time. */
    public Uni<Void> eachMailboxPage(Transaction tx, long domainId, Function<? super List<Mailbox>, Uni<?>> step) {
        return Sql.<Mailbox>eachPage(
                last -> mailboxes(
                        tx,
                        "domain_id = $1 and name > $2 order by name limit " + Sql.CHUNK,
                        domainId,
                        last.map(mailbox -> mailbox.name().value()).orElse("")),
                step);
    }

    /** Ids for new domains, groups or mailboxes. */
    public Uni<Iterator<Long>> newIds(Transaction tx, int count) {
        return tx.query(
                        "select nextval('directory_id') from generate_series(1, $1) order by 1",
                        row -> row.number(0),
                        count)
                .map(List::iterator);
    }

    Uni<Long> newId(Transaction tx) {
        return newIds(tx, 1).map(Iterator::next);
    }

    public Uni<Void> addAccounts(Change change, List<Account> accounts) {
        return Sql.inChunks(
                accounts,
                chunk -> change.tx()
                        .run(
                                "insert into account (id, name, status) select *, 'active' from unnest($1::bigint[], $2::text[])",
                                Sql.numbers(chunk, Account::id),
                                Sql.texts(chunk, Account::name))
                        .chain(() -> added(change, chunk)));
    }

    public Uni<Void> addDomains(Change change, List<Domain> domains) {
        return Sql.inChunks(
                domains,
                chunk -> change.tx()
                        .run(
                                "insert into domain (id, account_id, name, parent_id) select * from unnest($1::bigint[], $2::bigint[], $3::text[], $4::bigint[])",
                                Sql.numbers(chunk, Domain::id),
                                Sql.numbers(chunk, Domain::accountId),
                                Sql.texts(chunk, Domain::name),
                                Sql.numbers(chunk, Domain::aliasOf))
                        .chain(() -> added(change, chunk)));
    }

    public Uni<Void> addGroups(Change change, List<Group> groups) {
        return Sql.inChunks(
                groups,
                chunk -> change.tx()
                        .run(
                                "insert into user_group (id, domain_id, name) select * from unnest($1::bigint[], $2::bigint[], $3::text[])",
                                Sql.numbers(chunk, Group::id),
                                Sql.numbers(chunk, Group::domainId),
                                Sql.texts(chunk, Group::name))
                        .chain(() -> added(change, chunk)));
    }

    public Uni<Void> addMailboxes(Change change, List<Mailbox> mailboxes) {
        return Sql.inChunks(
                mailboxes,
                chunk -> change.tx()
                        .run(
                                """
                insert into mailbox (id, domain_id, group_id, name, user_type, mailbox_type, parent_id, forwards)
                select * from unnest($1::bigint[], $2::bigint[], $3::bigint[], $4::text[], $5::text[], $6::text[], $7::bigint[], $8::boolean[])
                """,
                                Sql.numbers(chunk, Mailbox::id),
                                Sql.numbers(chunk, Mailbox::domainId),
                                Sql.numbers(chunk, Mailbox::groupId),
                                Sql.texts(chunk, Mailbox::name),
                                Sql.texts(chunk, mailbox -> mailbox.userType().spelling()),
                                Sql.texts(
                                        chunk, mailbox -> mailbox.mailboxType().spelling()),
                                Sql.numbers(chunk, Mailbox::aliasOf),
                                Sql.flags(chunk, mailbox -> mailbox.forwards() != null))
                        .chain(() -> added(change, chunk)));
    }

    /** Gives mailboxes the group, type, target and forwarding that their edits have. */
    public Uni<Void> editMailboxes(Change change, List<Edit> edits) {
        return Sql.inChunks(edits, chunk -> {
            List<Mailbox> after =
                    chunk.stream().map(edit -> (Mailbox) edit.subject()).toList();
            return change.tx()
                    .run(
                            """
                    update mailbox set group_id = g, user_type = t, parent_id = p, forwards = f
                    from unnest($1::bigint[], $2::bigint[], $3::text[], $4::bigint[], $5::boolean[]) as edited (i, g, t, p, f)
                    where id = i and id = any($1)
                    """,
                            Sql.numbers(after, Mailbox::id),
                            Sql.numbers(after, Mailbox::groupId),
                            Sql.texts(after, mailbox -> mailbox.userType().spelling()),
                            Sql.numbers(after, Mailbox::aliasOf),
                            Sql.flags(after, mailbox -> mailbox.forwards() != null))
                    .chain(() -> change.record(chunk));
        });
    }

    /** Gives aliases of domains the targets that their edits have. */
    public Uni<Void> retargetDomains(Change change, List<Edit> edits) {
        return Sql.inChunks(edits, chunk -> {
            List<Domain> after =
                    chunk.stream().map(edit -> (Domain) edit.subject()).toList();
            return change.tx()
                    .run(
                            "update domain set parent_id = p, updated_at = now() from unnest($1::bigint[], $2::bigint[]) as edited (i, p) where id = i",
                            Sql.numbers(after, Domain::id),
                            Sql.numbers(after, Domain::aliasOf))
                    .chain(() -> change.record(chunk));
        });
    }

    /** Puts mailboxes into a group, or into none. */
    public Uni<Void> regroup(Change change, List<Mailbox> mailboxes, @Nullable Long groupId) {
        return Sql.inChunks(
                mailboxes,
                chunk -> change.tx()
                        .run(
                                "update mailbox set group_id = $2 where id = any($1)",
                                Sql.numbers(chunk, Mailbox::id),
                                groupId)
                        .chain(() -> change.record(chunk.stream()
                                .map(was -> new Edit(
                                        was.lane(),
                                        was,
                                        new Mailbox(
                                                was.id(),
                                                was.domainId(),
                                                groupId,
                                                was.name(),
                                                was.userType(),
                                                was.mailboxType(),
                                                was.aliasOf(),
                                                was.forwards(),
                                                null)))
                                .toList())));
    }

    /** Publishes an edit of one item, unless nothing that is published has changed. */
    Uni<Void> edited(Change change, DirectoryItem before, DirectoryItem after) {
        return change.record(before.equals(after) ? List.of() : List.of(new Edit(after.lane(), before, after)));
    }

    private static Uni<Void> added(Change change, List<? extends DirectoryItem> items) {
        return change.record(
                items.stream().map(item -> new Edit(item.lane(), null, item)).toList());
    }
}
