package dev.sluice.tolerance.mailprotector.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.directory.AccountEntity;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.DomainEntity;
import dev.sluice.tolerance.directory.Domains;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.mailprotector.rails.CollectionQuery;
import dev.sluice.tolerance.mailprotector.rails.RailsCollection;
import dev.sluice.tolerance.mailprotector.rails.RailsPaths;
import dev.sluice.tolerance.mailprotector.rails.RailsXml;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Mailprotector's routes for domains. */
@Path("/")
@Tag(name = "Domains")
public class DomainsResource {
    private static final String MOVE_EXAMPLE = "<domain><account_id>2</account_id></domain>";
    private static final Map<String, String> COLUMNS = Map.of(
            "id",
            "id",
            "account_id",
            "accountId",
            "name",
            "name",
            "parent_id",
            "parentId",
            "created_at",
            "createdAt",
            "updated_at",
            "updatedAt");

    private final DirectoryCalls calls;
    private final Domains domains;
    private final CascadingDelete deletion;

    DomainsResource(DirectoryCalls calls, Domains domains, CascadingDelete deletion) {
        this.calls = calls;
        this.domains = domains;
        this.deletion = deletion;
    }

    @GET
    @Path("domains.xml")
    @Operation(summary = "List the domains within the key's scope")
    public Uni<Response> listAll(RoutingContext request) {
        return calls.list((tx, key) -> Uni.createFrom()
                .item(
                        switch (key.scope().level()) {
                            case PROVIDER -> list(request, "1L", 1);
                            case ACCOUNT ->
                                list(request, "accountId", key.scope().id());
                            case DOMAIN ->
                                list(
                                        request,
                                        "coalesce(parentId, id)",
                                        key.scope().id());
                            case GROUP, MAILBOX -> list(request, "1L", 0);
                        }));
    }

    @GET
    @Path("accounts/{id}/domains.xml")
    @Operation(summary = "List an account's domains")
    public Uni<Response> listOfAccount(@PathParam("id") String id, RoutingContext request) {
        return calls.list((tx, key) -> Located.account(tx, RailsPaths.id(id))
                .map(account -> list(request, "accountId", account.checkedFor(key, Role.READ).id)));
    }

    @POST
    @Path("accounts/{id}/domains.xml")
    @Operation(summary = "Add a domain. With a parent_id it is an alias of that domain.")
    @RequestBody(
            content = @Content(mediaType = "application/xml", example = "<domain><name>example.org</name></domain>"))
    public Uni<Response> add(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "domain").chain(write -> add(write, tx -> Located.account(tx, RailsPaths.id(id))));
    }

    @POST
    @Path("domains.xml")
    @Operation(summary = "Add a domain to the account given, else to its parent's, else to the key's own")
    @RequestBody(
            content =
                    @Content(
                            mediaType = "application/xml",
                            example = "<domain><name>example.org</name><account_id>12345678</account_id></domain>"))
    public Uni<Response> addAnywhere(RoutingContext request) {
        return calls.begin(request, "domain")
                .chain(write -> add(write, tx -> domains.accountFor(tx, write.key(), details(write.fields()))));
    }

    @GET
    @Path("domains/{id}.xml")
    @Operation(summary = "Show a domain")
    public Uni<Response> show(@PathParam("id") String id) {
        return calls.read((tx, key) ->
                Located.domain(tx, RailsPaths.id(id)).map(found -> xml(found.checkedFor(key, Role.READ))));
    }

    @PUT
    @Path("domains/{id}.xml")
    @Operation(summary = "Point a domain alias at another domain")
    @RequestBody(
            content = @Content(mediaType = "application/xml", example = "<domain><parent_id>2</parent_id></domain>"))
    public Uni<Response> edit(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "domain")
                .chain(write -> calls.change(
                        write,
                        tx -> Located.domain(tx, RailsPaths.id(id)),
                        (change, row) -> domains.edit(change, write.key(), row, details(write.fields()))))
                .map(edited -> DirectoryCalls.edited(edited, xml(edited.result())));
    }

    @POST
    @Path("domains/{id}/move.xml")
    @Operation(summary = "Move a domain and its aliases to another account. This revokes the keys under it.")
    @RequestBody(content = @Content(mediaType = "application/xml", example = MOVE_EXAMPLE))
    public Uni<Response> move(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "domain")
                .chain(write -> calls.change(
                        write,
                        tx -> Located.domain(tx, RailsPaths.id(id)),
                        () -> DirectoryCalls.id(write.fields(), "account_id"),
                        (change, row) -> domains.move(
                                change,
                                write.key(),
                                row,
                                DirectoryCalls.id(write.fields(), "account_id")
                                        .orElseThrow(() -> new InvalidValue("account_id is required")))))
                .map(moved -> DirectoryCalls.edited(moved, xml(moved.result())));
    }

    @PUT
    @Path("domains/{id}/move.xml")
    @Operation(summary = "The same as POST")
    @RequestBody(content = @Content(mediaType = "application/xml", example = MOVE_EXAMPLE))
    public Uni<Response> moveByPut(@PathParam("id") String id, RoutingContext request) {
        return move(id, request);
    }

    @DELETE
    @Path("domains/{id}.xml")
    @Operation(summary = "Delete a domain, with its aliases, users, policy and keys")
    public Uni<Response> delete(@PathParam("id") String id, RoutingContext request) {
        return calls.delete(request, tx -> Located.domain(tx, RailsPaths.id(id)), deletion::domain);
    }

    private Uni<Response> add(DirectoryCalls.Write write, Function<Transaction, Uni<Located<AccountEntity>>> owner) {
        return calls.change(
                        write,
                        owner,
                        (change, account) -> domains.add(change, write.key(), account, details(write.fields())))
                .map(added -> DirectoryCalls.created(added, "domains", added.result().id, xml(added.result())));
    }

    private static RailsCollection<DomainEntity> list(RoutingContext request, String owner, long ownerId) {
        return new CollectionQuery(Requests.query(request), COLUMNS)
                .<DomainEntity>find(
                        "domains",
                        DomainsResource::xml,
                        (hql, values) -> DomainEntity.find(hql, values),
                        owner,
                        ownerId,
                        name -> DomainName.parse(name).value());
    }

    private static Domains.Details details(Fields fields) {
        return new Domains.Details(
                fields.parsed("name", DomainName::parse),
                DirectoryCalls.id(fields, "account_id"),
                DirectoryCalls.id(fields, "parent_id"));
    }

    private static RailsXml xml(DomainEntity row) {
        return new RailsXml("domain")
                .number("id", row.id)
                .number("account_id", row.accountId)
                .text("name", row.name)
                .number("parent_id", row.parentId)
                .time("created_at", row.createdAt)
                .time("updated_at", row.updatedAt);
    }
}
