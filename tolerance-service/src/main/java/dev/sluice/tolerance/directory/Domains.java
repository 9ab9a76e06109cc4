package dev.sluice.tolerance.directory;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.store.change.Change;
import dev.sluice.store.policy.EntryQuota;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Adds, edits and moves domains. */
@Singleton
public class Domains {
    private final boolean accountsAddDomains;
    private final DirectoryTables tables;
    private final EntryQuota quota;

    /** What a request says about a domain. */
    public record Details(Optional<DomainName> name, Optional<Long> accountId, Optional<Long> parentId) {}

    Domains(
            @ConfigProperty(name = "sluice.accounts-add-domains", defaultValue = "false") boolean accountsAddDomains,
            DirectoryTables tables,
            EntryQuota quota) {
        this.accountsAddDomains = accountsAddDomains;
        this.tables = tables;
        this.quota = quota;
    }

    public boolean mayAdd(Grant.Key key) {
        return key.role() == Role.ADMIN
                && (key.scope().equals(Scope.PROVIDER)
                        || (accountsAddDomains && key.scope().level() == Level.ACCOUNT));
    }

    /** Whoever has a domain controls its mail, and Sluice cannot check who owns a name. */
    public void requireMayAdd(Grant.Key key, long accountId) {
        key.require(Role.ADMIN, Place.account(accountId));
        if (!mayAdd(key)) {
            throw Refusal.forbidden("Only a provider key can add a domain.");
        }
    }

    /** The account for a new domain whose path names none. */
    public Uni<Located<AccountEntity>> accountFor(Transaction tx, Grant.Key key, Details details) {
        if (details.accountId().isPresent()) {
            return Located.named(
                    "account_id", Located.account(tx, details.accountId().get()));
        }
        if (details.parentId().isPresent()) {
            return Located.named(
                            "parent_id", Located.domain(tx, details.parentId().get()))
                    .chain(parent -> Located.account(tx, parent.row().accountId));
        }
        if (key.accountId() == null) {
            throw new InvalidValue("A provider key has no account of its own. Give account_id or parent_id.");
        }
        return Located.account(tx, key.accountId());
    }

    public Uni<DomainEntity> add(Change change, Grant.Key key, AccountEntity account, Details details) {
        requireMayAdd(key, account.id);
        DomainName name = details.name().orElseThrow(() -> new InvalidValue("name is required"));
        Long parentId = details.parentId().orElse(null);
        return tables.domains(change.tx(), "name = $1", name.value())
                .invoke(same -> {
                    if (!same.isEmpty()) {
                        throw new NameInUse("name %s is already in use".formatted(name));
                    }
                })
                .chain(() -> checkTarget(change.tx(), key, account.id, parentId))
                .chain(() -> tables.newId(change.tx()))
                .chain(id -> {
                    change.locate(Place.domain(account.id, requireNonNullElse(parentId, id)));
                    return tables.addDomains(change, List.of(new Domain(id, account.id, name, parentId)))
                            .chain(() -> Located.domain(change.tx(), id));
                })
                .map(Located::row);
    }

    /** All that can change is an alias's target. */
    public Uni<DomainEntity> edit(Change change, Grant.Key key, DomainEntity row, Details details) {
        Domain before = row.fact();
        if (!details.name().orElse(before.name()).equals(before.name())) {
            throw new InvalidValue("name cannot be changed: add a new domain, or an alias");
        }
        if (details.accountId().orElse(row.accountId) != row.accountId) {
            throw new InvalidValue("account_id cannot be edited: use /domains/%d/move.xml".formatted(row.id));
        }
        if (details.parentId().isEmpty() || details.parentId().get().equals(row.parentId)) {
            return Uni.createFrom().item(row);
        }
        if (row.parentId == null) {
            throw new InvalidValue("parent_id cannot turn a domain into an alias: delete it, and add the alias");
        }
        return checkTarget(change.tx(), key, row.accountId, details.parentId().get())
                .chain(() -> {
                    row.parentId = details.parentId().get();
                    row.updatedAt = Instant.now();
                    return tables.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    /** Takes the domain's aliases along, and revokes the keys under it. */
    public Uni<DomainEntity> move(Change change, Grant.Key key, DomainEntity row, long accountId) {
        if (!key.scope().equals(Scope.PROVIDER)) {
            throw Refusal.forbidden("Only a provider key can move a domain.");
        }
        if (accountId == row.accountId) {
            return Uni.createFrom().item(row);
        }
        if (row.parentId != null) {
            throw new InvalidValue("account_id: an alias stays in the account of its target. Move domain %d instead."
                    .formatted(row.parentId));
        }
        change.locate(Place.domain(accountId, row.id));
        return Located.named("account_id", Located.account(change.tx(), accountId))
                .chain(() -> refuseCrossingAliases(change.tx(), row.id))
                .chain(() -> change.tx().run("delete from api_key where domain_id = $1", row.id))
                .chain(() -> change.tx().run("delete from session where domain_id = $1", row.id))
                .chain(() -> DomainEntity.<DomainEntity>list("id = ?1 or parentId = ?1", row.id))
                .chain(moved -> Sql.each(moved, domain -> {
                    Domain before = domain.fact();
                    domain.accountId = accountId;
                    domain.updatedAt = Instant.now();
                    return tables.edited(change, before, domain.fact())
                            .chain(() -> quota.follow(change.tx(), List.of(domain.fact())));
                }))
                .replaceWith(row);
    }

    private static Uni<Void> refuseCrossingAliases(Transaction tx, long domainId) {
        return tx.first("""
                select alias.name || '@' || domain.name from domain join (
                    select a.* from mailbox a join mailbox t on t.id = a.parent_id where a.domain_id = $1 and t.domain_id <> $1
                    union all
                    select a.* from mailbox a join mailbox t on t.id = a.parent_id where t.domain_id = $1 and a.domain_id <> $1
                ) alias on alias.domain_id = domain.id limit 1
                """, row -> row.text(0), domainId)
                .invoke(crossing -> crossing.ifPresent(alias -> {
                    throw new InvalidValue("account_id: the alias %s would point into another account. Delete it first."
                            .formatted(alias));
                }))
                .replaceWithVoid();
    }

    private static Uni<Void> checkTarget(Transaction tx, Grant.Key key, long accountId, @Nullable Long parentId) {
        if (parentId == null) {
            return Uni.createFrom().voidItem();
        }
        return Located.named("parent_id", Located.domain(tx, parentId))
                .invoke(target -> {
                    if (target.row().accountId != accountId || target.row().parentId != null) {
                        throw new InvalidValue(
                                "parent_id must be a domain of the same account that is not itself an alias");
                    }
                    key.require(Role.ADMIN, target.place());
                })
                .replaceWithVoid();
    }

    /** Groups and mailboxes live in real domains only. */
    static void refuseAlias(DomainEntity domain) {
        if (domain.parentId != null) {
            throw new InvalidValue("%s is an alias, and shares the users and groups of domain %d"
                    .formatted(domain.name, domain.parentId));
        }
    }
}
