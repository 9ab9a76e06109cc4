package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;

/** A stored entity, with its place in the directory. An alias is not resolved to its target. */
public record Located<T>(T row, Place place) {
    public static Uni<Located<AccountEntity>> account(Transaction tx, long id) {
        return present(tx.session().find(AccountEntity.class, id), "account", id)
                .map(row -> new Located<>(row, Place.account(id)));
    }

    public static Uni<Located<DomainEntity>> domain(Transaction tx, long id) {
        return present(tx.session().find(DomainEntity.class, id), "domain", id)
                .map(row -> new Located<>(row, row.place()));
    }

    public static Uni<Located<GroupEntity>> group(Transaction tx, long id) {
        return present(tx.session().find(GroupEntity.class, id), "user group", id)
                .chain(row -> domain(tx, row.domainId)
                        .map(domain -> new Located<>(row, new Place(domain.row().accountId, row.domainId, id, null))));
    }

    public static Uni<Located<MailboxEntity>> mailbox(Transaction tx, long id) {
        return present(tx.session().find(MailboxEntity.class, id), "user", id)
                .chain(row -> domain(tx, row.domainId)
                        .map(domain ->
                                new Located<>(row, new Place(domain.row().accountId, row.domainId, row.groupId, id))));
    }

    /** For an id that a request's body gives: one that does not exist makes the body invalid. */
    static <T> Uni<Located<T>> named(String field, Uni<Located<T>> lookup) {
        return lookup.onFailure(Refusal.class)
                .transform(missing -> new InvalidValue(field + ": " + missing.getMessage()));
    }

    /** The entity. Throws unless the key has {@code role} at its place. */
    public T checkedFor(Grant.Key key, Role role) {
        key.require(role, place);
        return row;
    }

    private static <T> Uni<T> present(Uni<T> row, String kind, long id) {
        return row.onItem()
                .ifNull()
                .failWith(() -> Refusal.notFound("There is no %s with the id %d.".formatted(kind, id)));
    }
}
