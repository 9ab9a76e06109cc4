package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.DirectoryTables;
import dev.sluice.tolerance.directory.DomainEntity;
import dev.sluice.tolerance.directory.Groups;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.directory.MailboxEntity;
import dev.sluice.tolerance.directory.Mailboxes;
import dev.sluice.tolerance.directory.ResolvedScope;
import io.smallrye.mutiny.Uni;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds items of the directory by the names that people type. An alias is found as itself, unless a method says otherwise. */
final class Names {
    private Names() {}

    static Uni<Located<DomainEntity>> domain(Transaction tx, DomainName name) {
        return id(tx, "There is no domain %s.".formatted(name), "select id from domain where name = $1", name.value())
                .chain(id -> Located.domain(tx, id));
    }

    /** Only a key for the whole domain learns that a name is not in it. */
    static Uni<Located<MailboxEntity>> mailbox(Transaction tx, Grant.Key key, Address address) {
        return domain(tx, address.domain())
                .chain(domain -> id(
                                tx,
                                "There is no mailbox or alias %s%s."
                                        .formatted(
                                                address,
                                                domain.row().parentId == null ? "" : ", since its domain is an alias"),
                                "select id from mailbox where domain_id = $1 and name = $2",
                                domain.row().id,
                                address.local().value())
                        .onFailure(Refusal.class)
                        .invoke(() -> key.require(Role.READ, domain.place())))
                .chain(id -> Located.mailbox(tx, id));
    }

    /** The id of the real domain or mailbox that an alias is to lead to. */
    static Uni<Optional<Long>> target(
            Transaction tx, Grant.Key key, @Nullable String typed, Function<String, ScopeName> parser) {
        return typed == null
                ? Uni.createFrom().item(Optional.empty())
                : field(
                        "aliasOf",
                        ResolvedScope.of(tx, Fields.parse("aliasOf", typed, parser))
                                .map(found -> {
                                    key.require(Role.ADMIN, found.place());
                                    return found.grantedTo(key).listed().scope().id();
                                }));
    }

    /** By its id, its scope or its name. A key below the provider finds only its own account by name. */
    static Uni<Optional<Long>> account(Transaction tx, Grant.Key key, @Nullable String typed) {
        if (typed == null) {
            return Uni.createFrom().item(Optional.empty());
        }
        return field(
                "account",
                isId("account", typed)
                        ? Located.account(tx, idIn(typed)).map(found -> found.row().id)
                        : id(
                                tx,
                                "There is no account \"%s\".".formatted(Typed.shortened(typed)),
                                "select id from account where lower(name) = lower($1) and id = coalesce($2, id)",
                                Typed.line("account", typed),
                                key.accountId()));
    }

    /** By its id, its scope or its name. Empty text means no group. */
    static Uni<Optional<Long>> group(Transaction tx, DirectoryTables tables, long domainId, @Nullable String typed) {
        if (typed == null || typed.isEmpty()) {
            return Uni.createFrom().item(Optional.ofNullable(typed).map(none -> Mailboxes.NO_GROUP));
        }
        return tables.groups(tx, "domain_id = $1", domainId)
                .map(groups -> Optional.of(groups.stream()
                        .filter(group -> Groups.folded(group.name()).equals(Groups.folded(typed)))
                        .findFirst()
                        .or(() -> groups.stream()
                                .filter(group -> isId("group", typed) && group.id() == idIn(typed))
                                .findFirst())
                        .orElseThrow(() -> new InvalidValue(
                                "group: The domain has no group \"%s\".".formatted(Typed.shortened(typed))))
                        .id()));
    }

    private static boolean isId(String level, String typed) {
        return typed.matches("(" + level + ":)?[0-9]{1,18}");
    }

    private static long idIn(String typed) {
        return Long.parseLong(typed.substring(typed.indexOf(':') + 1));
    }

    /** What a body names must exist, or the body is invalid. */
    private static Uni<Optional<Long>> field(String name, Uni<Long> lookup) {
        return lookup.map(Optional::of)
                .onFailure(
                        failure -> failure instanceof Refusal refusal && refusal.reason() == Refusal.Reason.NOT_FOUND)
                .transform(missing -> new InvalidValue(name + ": " + missing.getMessage()));
    }

    private static Uni<Long> id(Transaction tx, String whenMissing, String sql, @Nullable Object... parameters) {
        return tx.query(sql, row -> row.number(0), parameters).map(ids -> {
            if (ids.size() > 1) {
                throw new InvalidValue("Several have that name. Give one of the ids " + ids);
            }
            return ids.stream().findFirst().orElseThrow(() -> Refusal.notFound(whenMissing));
        });
    }
}
