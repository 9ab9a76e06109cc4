package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.Accounts;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.DirectoryTables;
import dev.sluice.tolerance.directory.Domains;
import dev.sluice.tolerance.directory.Groups;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.directory.Mailboxes;
import dev.sluice.tolerance.directory.Passwords;
import dev.sluice.tolerance.directory.browse.DirectoryRequests.ItemEdit;
import dev.sluice.tolerance.directory.browse.DirectoryRequests.NewAccount;
import dev.sluice.tolerance.directory.browse.DirectoryRequests.NewDomain;
import dev.sluice.tolerance.directory.browse.DirectoryRequests.NewGroup;
import dev.sluice.tolerance.directory.browse.DirectoryRequests.NewMailbox;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Edits the directory by names, each time as one change. A result is the item's own scope, also for an alias. */
@Singleton
class DirectoryEdits {
    private final Database database;
    private final DirectoryChanges changes;
    private final DirectoryTables tables;
    private final DirectoryQuotas quotas;
    private final Accounts accounts;
    private final Domains domains;
    private final Groups groups;
    private final Mailboxes mailboxes;
    private final CascadingDelete deletion;

    DirectoryEdits(
            Database database,
            DirectoryChanges changes,
            DirectoryTables tables,
            DirectoryQuotas quotas,
            Accounts accounts,
            Domains domains,
            Groups groups,
            Mailboxes mailboxes,
            CascadingDelete deletion) {
        this.database = database;
        this.changes = changes;
        this.tables = tables;
        this.quotas = quotas;
        this.accounts = accounts;
        this.domains = domains;
        this.groups = groups;
        this.mailboxes = mailboxes;
        this.deletion = deletion;
    }

    Uni<WriteResult<Scope>> add(Grant.Key key, NewAccount account) {
        Optional<Long> id =
                Optional.ofNullable(account.id()).map(typed -> Typed.wholeNumber("id", typed, 1, Accounts.HIGHEST_ID));
        return changes.at(
                key,
                tx -> Uni.createFrom().item(new Located<>(Scope.PROVIDER, Place.PROVIDER)),
                () -> id,
                (change, provider) -> accounts.add(
                                change, key, new Accounts.Details(id, Optional.of(account.name()), Optional.empty()))
                        .map(row -> Scope.account(row.id)));
    }

    Uni<WriteResult<Scope>> add(Grant.Key key, NewDomain domain) {
        DomainName name = Fields.parse("name", domain.name(), DomainName::parse);
        if (domain.account() == null && domain.aliasOf() == null && key.accountId() == null) {
            throw new InvalidValue("account is required, since a provider key has no account of its own");
        }
        return details(key, Optional.of(name), domain.account(), domain.aliasOf())
                .chain(details -> changes.at(
                        key,
                        tx -> domains.accountFor(tx, key, details),
                        Optional::empty,
                        (change, account) ->
                                domains.add(change, key, account, details).map(row -> Scope.domain(row.id))));
    }

    Uni<WriteResult<Scope>> add(Grant.Key key, NewGroup group) {
        DomainName name = Fields.parse("domain", group.domain(), DomainName::parse);
        return changes.at(
                key,
                tx -> Names.domain(tx, name),
                Optional::empty,
                (change, domain) ->
                        groups.add(change, domain, Optional.of(group.name())).map(row -> Scope.group(row.id)));
    }

    Uni<WriteResult<Scope>> add(Grant.Key key, NewMailbox mailbox) {
        Address address = Fields.parse("address", mailbox.address(), Address::parse);
        ItemEdit fields =
                new ItemEdit(null, null, mailbox.aliasOf(), mailbox.group(), mailbox.type(), mailbox.password());
        return hash(fields)
                .chain(hash -> changes.at(
                        key,
                        tx -> Names.domain(tx, address.domain()),
                        Optional::empty,
                        (change, domain) -> details(change.tx(), key, address, domain.id, fields, hash)
                                .chain(details -> mailboxes.add(change, key, domain, null, details))
                                .call(() -> quotas.checkMailboxes(change.tx(), List.of(domain.accountId)))
                                .map(row -> Scope.mailbox(row.id))));
    }

    Uni<WriteResult<Scope>> edit(Grant.Key key, ScopeName name, ItemEdit edit) {
        if (name instanceof ScopeName.OfMailbox mailbox) {
            edit.requireOnly(Level.MAILBOX, List.of("aliasOf", "group", "type", "password"));
            return hash(edit)
                    .chain(hash -> changes.at(
                            key,
                            tx -> Names.mailbox(tx, key, mailbox.address()),
                            Optional::empty,
                            (change, row) -> details(change.tx(), key, mailbox.address(), row.domainId, edit, hash)
                                    .chain(details -> mailboxes.edit(change, key, row, details))
                                    .replaceWith(Scope.mailbox(row.id))));
        }
        if (name instanceof ScopeName.OfDomain domain) {
            edit.requireOnly(Level.DOMAIN, List.of("aliasOf", "account"));
            if (edit.account() != null && edit.aliasOf() != null) {
                throw new InvalidValue(
                        "Send account or aliasOf, not both: an alias stays in the account of its target.");
            }
            return details(key, Optional.empty(), edit.account(), edit.aliasOf())
                    .chain(details -> changes.at(
                            key,
                            tx -> Names.domain(tx, domain.name()),
                            details::accountId,
                            (change, row) -> details.accountId()
                                    .map(account -> domains.move(change, key, row, account))
                                    .orElseGet(() -> domains.edit(change, key, row, details))
                                    .replaceWith(Scope.domain(row.id))));
        }
        Scope scope = byId(name);
        edit.requireOnly(scope.level(), List.of("name"));
        Optional<String> newName = Optional.ofNullable(edit.name());
        return scope.level() == Level.GROUP
                ? changes.at(
                        key,
                        tx -> Located.group(tx, scope.id()),
                        Optional::empty,
                        (change, row) -> groups.rename(change, row, newName).replaceWith(scope))
                : changes.at(
                        key,
                        tx -> Located.account(tx, scope.id()),
                        Optional::empty,
                        (change, row) -> accounts.edit(
                                        change, row, new Accounts.Details(Optional.empty(), newName, Optional.empty()))
                                .replaceWith(scope));
    }

    Uni<WriteResult<Void>> delete(Grant.Key key, ScopeName name) {
        if (name instanceof ScopeName.OfMailbox mailbox) {
            return changes.at(key, tx -> Names.mailbox(tx, key, mailbox.address()), Optional::empty, deletion::mailbox);
        }
        if (name instanceof ScopeName.OfDomain domain) {
            return changes.at(key, tx -> Names.domain(tx, domain.name()), Optional::empty, deletion::domain);
        }
        Scope scope = byId(name);
        return scope.level() == Level.GROUP
                ? changes.at(key, tx -> Located.group(tx, scope.id()), Optional::empty, deletion::group)
                : changes.at(key, tx -> Located.account(tx, scope.id()), Optional::empty, deletion::account);
    }

    private static Scope byId(ScopeName name) {
        Scope scope = ((ScopeName.ById) name).scope();
        if (scope.equals(Scope.PROVIDER)) {
            throw new InvalidValue("The provider cannot be renamed or deleted.");
        }
        return scope;
    }

    private Uni<Domains.Details> details(
            Grant.Key key, Optional<DomainName> name, @Nullable String account, @Nullable String aliasOf) {
        return database.read(tx -> Names.account(tx, key, account)
                .chain(accountId -> Names.target(
                                tx, key, aliasOf, typed -> new ScopeName.OfDomain(DomainName.parse(typed)))
                        .map(target -> new Domains.Details(name, accountId, target))));
    }

    private Uni<Mailboxes.Details> details(
            Transaction tx, Grant.Key key, Address address, long domainId, ItemEdit fields, Optional<String> hash) {
        return Names.target(
                        tx,
                        key,
                        fields.aliasOf(),
                        typed -> new ScopeName.OfMailbox(
                                Address.parse(typed.contains("@") ? typed : typed + "@" + address.domain())))
                .chain(target -> Names.group(tx, tables, domainId, fields.group())
                        .map(group -> new Mailboxes.Details(
                                Optional.of(address.local()),
                                Optional.ofNullable(fields.type()),
                                Optional.empty(),
                                target,
                                group,
                                Optional.empty(),
                                Optional.empty(),
                                hash)));
    }

    /** Before the directory is locked. */
    private static Uni<Optional<String>> hash(ItemEdit fields) {
        return fields.password() == null
                ? Uni.createFrom().item(Optional.empty())
                : Passwords.hash(fields.password()).map(Optional::of);
    }
}
