package dev.sluice.tolerance.directory;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.change.Change;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds, edits and regroups mailboxes and their aliases. */
@Singleton
public class Mailboxes {
    /** In {@link Details#groupId()}: the mailbox is to be in no group. */
    public static final long NO_GROUP = 0;

    private final DirectoryTables tables;

    /** What a request says about a mailbox. What it leaves out stays as it is. */
    public record Details(
            Optional<LocalPart> name,
            Optional<UserType> userType,
            Optional<MailboxType> mailboxType,
            Optional<Long> parentId,
            Optional<Long> groupId,
            Optional<String> firstName,
            Optional<String> lastName,
            Optional<String> passwordHash) {}

    Mailboxes(DirectoryTables tables) {
        this.tables = tables;
    }

    public Uni<MailboxEntity> add(
            Change change, Grant.Key key, DomainEntity domain, @Nullable Long intoGroup, Details details) {
        refusePasswordFromSession(key, details);
        Domains.refuseAlias(domain);
        LocalPart name = details.name().orElseThrow(() -> new InvalidValue("name is required"));
        Long parentId = details.parentId().orElse(null);
        UserType type = details.userType().orElse(parentId == null ? UserType.USER : UserType.ALIAS);
        if ((type == UserType.ALIAS) != (parentId != null)) {
            throw new InvalidValue("user_type alias needs a parent_id, and only an alias has one");
        }
        refuseCatchAllMailbox(name, type);
        Long groupId = intoGroup != null
                ? intoGroup
                : details.groupId().filter(id -> id != NO_GROUP).orElse(null);
        return tables.mailboxes(change.tx(), "domain_id = $1 and name = $2", domain.id, name.value())
                .invoke(same -> {
                    if (!same.isEmpty()) {
                        throw new NameInUse("name %s is already in use".formatted(name));
                    }
                })
                .chain(() -> checkTarget(change.tx(), key, domain.accountId, parentId))
                .chain(() -> checkGroup(change.tx(), domain.id, groupId))
                .chain(() -> tables.newId(change.tx()))
                .chain(id -> {
                    change.locate(new Place(domain.accountId, domain.id, groupId, id));
                    Mailbox mailbox = new Mailbox(
                            id,
                            domain.id,
                            groupId,
                            name,
                            type,
                            details.mailboxType().orElse(MailboxType.STANDARD),
                            parentId);
                    return tables.addMailboxes(change, List.of(mailbox)).chain(() -> Located.mailbox(change.tx(), id));
                })
                .map(Located::row)
                .invoke(row -> describe(row, details));
    }

    /** Adds a mailbox with default values, because policy is being written for its address. */
    public Uni<Void> addForPolicy(Change change, Place domain, LocalPart name) {
        refuseCatchAllMailbox(name, UserType.USER);
        return tables.newId(change.tx()).chain(id -> {
            change.locate(new Place(domain.accountId(), domain.domainId(), null, id));
            return tables.addMailboxes(
                    change,
                    List.of(new Mailbox(
                            id,
                            requireNonNull(domain.domainId()),
                            null,
                            name,
                            UserType.USER,
                            MailboxType.STANDARD,
                            null)));
        });
    }

    public Uni<MailboxEntity> edit(Change change, Grant.Key key, MailboxEntity row, Details details) {
        refusePasswordFromSession(key, details);
        Mailbox before = row.fact();
        if (!details.name().orElse(before.name()).equals(before.name())) {
            throw new InvalidValue("name cannot be changed: add a new user, or an alias");
        }
        UserType type = details.userType().orElse(before.userType());
        Long parentId = details.parentId().orElse(row.parentId);
        if ((type == UserType.ALIAS) != (row.parentId != null) || (parentId == null) != (row.parentId == null)) {
            throw new InvalidValue(
                    "user_type and parent_id cannot turn a mailbox into an alias or back: delete it, and add it again");
        }
        long accountId = requireNonNull(change.place().accountId());
        Long groupId = details.groupId().isEmpty()
                ? row.groupId
                : details.groupId().filter(id -> id != NO_GROUP).orElse(null);
        if (!Objects.equals(groupId, row.groupId)) {
            // Otherwise a mailbox's owner could pick the policy that it inherits.
            key.require(Role.ADMIN, Place.domain(accountId, row.domainId));
        }
        return checkTarget(change.tx(), key, accountId, Objects.equals(parentId, row.parentId) ? null : parentId)
                .chain(() -> checkGroup(change.tx(), row.domainId, groupId))
                .chain(() -> details.passwordHash().isPresent()
                        ? change.tx().run("delete from session where mailbox_id = $1", row.id)
                        : Uni.createFrom().voidItem())
                .chain(() -> {
                    row.userType = type.spelling();
                    row.mailboxType =
                            details.mailboxType().orElse(before.mailboxType()).spelling();
                    row.parentId = parentId;
                    row.groupId = groupId;
                    describe(row, details);
                    return tables.edited(change, before, row.fact());
                })
                .replaceWith(row);
    }

    public static void refuseCatchAllMailbox(LocalPart name, UserType type) {
        if (name.isCatchAll() && type != UserType.ALIAS) {
            throw new InvalidValue("the name * is the catch-all, which must be an alias");
        }
    }

    private static void refusePasswordFromSession(Grant.Key key, Details details) {
        if (details.passwordHash().isPresent()) {
            key.refuseSession("set a mailbox's password");
        }
    }

    private static void describe(MailboxEntity row, Details details) {
        details.firstName().ifPresent(name -> row.firstName = name.isEmpty() ? null : name);
        details.lastName().ifPresent(name -> row.lastName = name.isEmpty() ? null : name);
        details.passwordHash().ifPresent(hash -> row.passwordHash = hash);
    }

    private static Uni<Void> checkTarget(Transaction tx, Grant.Key key, long accountId, @Nullable Long parentId) {
        if (parentId == null) {
            return Uni.createFrom().voidItem();
        }
        return Located.named("parent_id", Located.mailbox(tx, parentId))
                .invoke(target -> {
                    if (!target.place().within(Scope.account(accountId)) || target.row().parentId != null) {
                        throw new InvalidValue(
                                "parent_id must be a user of the same account that is not itself an alias");
                    }
                    key.require(Role.ADMIN, target.place());
                })
                .replaceWithVoid();
    }

    private Uni<Void> checkGroup(Transaction tx, long domainId, @Nullable Long groupId) {
        if (groupId == null) {
            return Uni.createFrom().voidItem();
        }
        return tables.groups(tx, "id = $1 and domain_id = $2", groupId, domainId)
                .invoke(groups -> {
                    if (groups.isEmpty()) {
                        throw new InvalidValue("user_group_id must be a group of the user's own domain");
                    }
                })
                .replaceWithVoid();
    }
}
