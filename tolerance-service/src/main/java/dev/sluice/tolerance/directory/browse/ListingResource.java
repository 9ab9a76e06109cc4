package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Authority;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.listing.Listing;
import dev.sluice.kit.listing.ListingRequest;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The internal route behind Rackspace's listings. The gateway does not expose it. */
@Path("/internal/listing")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class ListingResource {
    // Each gives an item's name and detail, and the ids of its place. $1 is the name of the domain asked about.
    private static final String ACCOUNTS =
            "select name, '' as detail, id as account_id, null::bigint as domain_id, null::bigint as mailbox_id from account";
    private static final String DOMAINS =
            "select name, '' as detail, account_id, id as domain_id, null::bigint as mailbox_id from domain where parent_id is null";
    private static final String IN_DOMAIN = """
            select m.name, %s as detail, d.account_id, m.domain_id, m.id as mailbox_id
            from domain d join mailbox m on m.domain_id = coalesce(d.parent_id, d.id) where d.name = $1 and %s
            """;
    private static final String OWNER = "concat_ws(' ', nullif(m.first_name, ''), nullif(m.last_name, ''))";
    private static final String TARGET =
            "(select t.name || '@' || home.name from mailbox t join domain home on home.id = t.domain_id where t.id = m.parent_id)";
    private static final String MATCHING = """
            from (%s) item where $1::text is not null and ($2::bigint is null or account_id = $2)
            and ($3::bigint is null or domain_id = $3) and ($4::bigint is null or mailbox_id = $4) and %s
            """;

    private final Authority authority;
    private final Database database;

    ListingResource(Authority authority, Database database) {
        this.authority = authority;
        this.database = database;
    }

    @POST
    @Operation(hidden = true)
    public Uni<Listing> list(ListingRequest request) {
        return authority.answer(request.access()).chain(grant -> database.read(tx -> find(tx, request, grant.place())));
    }

    private static Uni<Listing> find(Transaction tx, ListingRequest request, Place within) {
        String matching = MATCHING.formatted(items(request.subject()), comparison(request.match()));
        @Nullable
        Object[] parameters = {
            Objects.toString(request.domain(), ""),
            within.accountId(),
            within.domainId(),
            within.mailboxId(),
            request.text()
        };
        String page = "select name, account_id, detail %s order by name, account_id limit %d offset %d"
                .formatted(matching, request.size(), request.offset());
        return tx.query("select count(*) " + matching, row -> row.number(0), parameters)
                .chain(total -> tx.query(
                                page, row -> new Listing.Item(row.text(0), row.number(1), row.text(2)), parameters)
                        .map(items -> new Listing(total.get(0), items)));
    }

    private static String items(ListingRequest.Subject subject) {
        return switch (subject) {
            case ACCOUNTS -> ACCOUNTS;
            case DOMAINS -> DOMAINS;
            case STANDARD_MAILBOXES ->
                IN_DOMAIN.formatted(OWNER, "m.parent_id is null and m.mailbox_type = 'standard'");
            case EXCHANGE_MAILBOXES ->
                IN_DOMAIN.formatted(OWNER, "m.parent_id is null and m.mailbox_type = 'exchange'");
            case ALIASES -> IN_DOMAIN.formatted(TARGET, "m.parent_id is not null and m.name <> '*'");
        };
    }

    private static String comparison(ListingRequest.Match match) {
        return switch (match) {
            case WHOLE -> "name = $5";
            case START -> "starts_with(lower(name), lower($5))";
            case PART -> "strpos(lower(name), lower($5)) > 0";
        };
    }
}
