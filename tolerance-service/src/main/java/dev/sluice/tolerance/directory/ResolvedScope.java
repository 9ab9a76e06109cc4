package dev.sluice.tolerance.directory;

import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a name or an id stands for, with aliases and tags followed. */
public record ResolvedScope(
        Place place,
        @Nullable DomainName domain,
        @Nullable Address mailbox,
        @Nullable UserType userType,
        @Nullable MailboxType mailboxType) {
    public static final ResolvedScope PROVIDER = new ResolvedScope(Place.PROVIDER, null);

    private static final String REAL_DOMAIN =
            "from domain given join domain real on real.id = coalesce(given.parent_id, given.id) ";
    private static final String FIRST_MAILBOX = """
            select home.account_id, home.id, home.name, box.id, box.name, box.group_id, box.user_type, box.mailbox_type %s
            left join lateral (
                select * from mailbox where domain_id = real.id and name %s order by array_position($2, name) limit 1) named on true
            left join mailbox box on box.id = coalesce(named.parent_id, named.id)
            join domain home on home.id = coalesce(box.domain_id, real.id)
            where given.name = $1
            """.formatted(REAL_DOMAIN, Sql.isOneOf("$2"));

    private ResolvedScope(Place aboveMailboxes, @Nullable DomainName domain) {
        this(aboveMailboxes, domain, null, null, null);
    }

    public static Uni<ResolvedScope> of(Transaction tx, ScopeName name) {
        if (name instanceof ScopeName.OfDomain domain) {
            return domain(tx, "given.name = $1", domain.name().value())
                    .map(found -> found.orElseThrow(() -> unknownDomain(domain.name())));
        }
        if (name instanceof ScopeName.OfMailbox mailbox) {
            // Only a plus starts a tag here. With a hyphen, settings for a new ann-marie would be written to ann.
            LocalPart untagged = mailbox.address().local().withoutTag();
            return firstOf(
                    tx, mailbox.address(), untagged, List.of(mailbox.address().local(), untagged));
        }
        return of(tx, ((ScopeName.ById) name).scope());
    }

    public static Uni<ResolvedScope> of(Transaction tx, Scope scope) {
        long id = scope.id();
        Uni<Optional<ResolvedScope>> found = switch (scope.level()) {
            case PROVIDER -> Uni.createFrom().item(Optional.of(PROVIDER));
            case ACCOUNT ->
                tx.first("select id from account where id = $1", row -> new ResolvedScope(Place.account(id), null), id);
            case DOMAIN -> domain(tx, "given.id = $1", id);
            case GROUP ->
                tx.first(
                        "select account_id, domain.id, domain.name from user_group join domain on domain.id = domain_id where user_group.id = $1",
                        row -> new ResolvedScope(
                                new Place(row.number(0), row.number(1), id, null), new DomainName(row.text(2))),
                        id);
            case MAILBOX -> tx.first("""
                    select home.account_id, home.id, home.name, box.id, box.name, box.group_id, box.user_type, box.mailbox_type
                    from mailbox given join mailbox box on box.id = coalesce(given.parent_id, given.id) join domain home on home.id = box.domain_id
                    where given.id = $1
                    """, ResolvedScope::mailbox, id);
        };
        return found.map(target -> target.orElseThrow(() -> Refusal.notFound(
                "There is no %s with the id %d.".formatted(scope.level().spelling(), id))));
    }

    /** The mailbox whose policy mail to this address gets. */
    public static Uni<ResolvedScope> ofRecipient(Transaction tx, Address address, RecipientDelimiters delimiters) {
        LocalPart untagged = new LocalPart(delimiters.withoutTag(address.local().value()));
        return firstOf(tx, address, untagged, List.of(address.local(), untagged, LocalPart.CATCH_ALL));
    }

    private static Uni<ResolvedScope> firstOf(
            Transaction tx, Address address, LocalPart untagged, List<LocalPart> names) {
        return tx.first(
                        FIRST_MAILBOX,
                        row -> row.numberOrNull(3) == null ? unlisted(row, untagged) : mailbox(row),
                        address.domain().value(),
                        Sql.texts(names, name -> name))
                .map(found -> found.orElseThrow(() -> unknownDomain(address.domain())));
    }

    private static Uni<Optional<ResolvedScope>> domain(Transaction tx, String condition, Object parameter) {
        return tx.first(
                "select real.account_id, real.id, real.name " + REAL_DOMAIN + "where " + condition,
                row -> new ResolvedScope(Place.domain(row.number(0), row.number(1)), new DomainName(row.text(2))),
                parameter);
    }

    private static ResolvedScope mailbox(SqlRow row) {
        DomainName domain = new DomainName(row.text(2));
        return new ResolvedScope(
                new Place(row.number(0), row.number(1), row.numberOrNull(5), row.number(3)),
                domain,
                new Address(new LocalPart(row.text(4)), domain),
                Typed.choice("user_type", UserType.values(), row.text(6)),
                Typed.choice("mailbox_type", MailboxType.values(), row.text(7)));
    }

    private static ResolvedScope unlisted(SqlRow row, LocalPart name) {
        DomainName domain = new DomainName(row.text(2));
        return new ResolvedScope(
                new Place(row.number(0), row.number(1), null, Grant.UNLISTED),
                domain,
                new Address(name, domain),
                UserType.USER,
                MailboxType.STANDARD);
    }

    private static Refusal unknownDomain(DomainName name) {
        return Refusal.notFound("The domain %s is not known.".formatted(name));
    }

    public Grant grantedTo(Grant.Key key) {
        return new Grant(key, place, domain, mailbox, userType, mailboxType);
    }
}
