package dev.sluice.tolerance.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.http.Refusal;
import io.smallrye.mutiny.Uni;

/** A row and its own place. An alias is not followed. */
public record Found<T>(T row, Place place) {
    public static Uni<Found<AccountRow>> account(long id) {
        return present(AccountRow.<AccountRow>findById(id), "account", id)
                .map(row -> new Found<>(row, Place.account(id)));
    }

    public static Uni<Found<DomainRow>> domain(long id) {
        return present(DomainRow.<DomainRow>findById(id), "domain", id).map(row -> new Found<>(row, row.place()));
    }

    public static Uni<Found<GroupRow>> group(long id) {
        return present(GroupRow.<GroupRow>findById(id), "user group", id)
                .chain(row -> domain(row.domainId)
                        .map(domain -> new Found<>(row, new Place(domain.row().accountId, row.domainId, id, null))));
    }

    public static Uni<Found<MailboxRow>> mailbox(long id) {
        return present(MailboxRow.<MailboxRow>findById(id), "user", id)
                .chain(row -> domain(row.domainId)
                        .map(domain ->
                                new Found<>(row, new Place(domain.row().accountId, row.domainId, row.groupId, id))));
    }

    /** For an id that a request's body gives: one that does not exist makes the body invalid. */
    static <T> Uni<Found<T>> named(String field, Uni<Found<T>> lookup) {
        return lookup.onFailure(Refusal.class)
                .transform(missing -> new InvalidValue(field + ": " + missing.getMessage()));
    }

    /** The row, if the key may have it. */
    public T to(Grant.Key key, Role role) {
        key.require(role, place);
        return row;
    }

    private static <T> Uni<T> present(Uni<T> row, String kind, long id) {
        return row.onItem()
                .ifNull()
                .failWith(() -> Refusal.notFound("There is no %s with the id %d.".formatted(kind, id)));
    }
}
