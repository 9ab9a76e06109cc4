package dev.sluice.tolerance.mailprotector.directory;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.tolerance.directory.AccountEntity;
import dev.sluice.tolerance.directory.Accounts;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.mailprotector.rails.CollectionQuery;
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
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Mailprotector's routes for accounts. */
@Path("/")
@Tag(name = "Accounts")
public class AccountsResource {
    private static final String EXAMPLE = "<account><name>Example Inc.</name></account>";
    private static final Map<String, String> COLUMNS =
            Map.of("id", "id", "name", "name", "account_status", "status", "created_at", "createdAt");

    private final DirectoryCalls calls;
    private final CascadingDelete deletion;
    private final Accounts accounts;

    AccountsResource(DirectoryCalls calls, CascadingDelete deletion, Accounts accounts) {
        this.calls = calls;
        this.deletion = deletion;
        this.accounts = accounts;
    }

    @GET
    @Path("accounts.xml")
    @Operation(summary = "List the accounts within the key's scope")
    public Uni<Response> list(RoutingContext request) {
        return calls.list((tx, key) -> {
            CollectionQuery listing = new CollectionQuery(Requests.query(request), COLUMNS);
            // A domain's or mailbox's key may list no account, so it looks for the id 0, which none has.
            long id = key.scope().level() == Level.ACCOUNT || key.scope().level() == Level.PROVIDER
                    ? key.scope().id()
                    : 0;
            return Uni.createFrom()
                    .item(listing.<AccountEntity>find(
                            "accounts",
                            AccountsResource::xml,
                            (hql, values) -> AccountEntity.find(hql, values),
                            key.scope().level() == Level.PROVIDER ? "1L" : "id",
                            id,
                            name -> name));
        });
    }

    @POST
    @Path("accounts.xml")
    @Operation(summary = "Add an account. Give an id to keep a customer number.")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> add(RoutingContext request) {
        return calls.begin(request, "account")
                .chain(write -> calls.change(
                        write,
                        tx -> Uni.createFrom().item(new Located<>(Scope.PROVIDER, Place.PROVIDER)),
                        () -> DirectoryCalls.id(write.fields(), "id"),
                        (change, provider) -> accounts.add(change, write.key(), details(write.fields()))))
                .map(added -> DirectoryCalls.created(added, "accounts", added.result().id, xml(added.result())));
    }

    @GET
    @Path("accounts/{id}.xml")
    @Operation(summary = "Show an account")
    public Uni<Response> show(@PathParam("id") String id) {
        return calls.read((tx, key) ->
                Located.account(tx, RailsPaths.id(id)).map(found -> xml(found.checkedFor(key, Role.READ))));
    }

    @PUT
    @Path("accounts/{id}.xml")
    @Operation(summary = "Edit an account's name or status")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> edit(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "account")
                .chain(write -> calls.change(
                        write,
                        tx -> Located.account(tx, RailsPaths.id(id)),
                        (change, row) -> accounts.edit(change, row, details(write.fields()))))
                .map(edited -> DirectoryCalls.edited(edited, xml(edited.result())));
    }

    @DELETE
    @Path("accounts/{id}.xml")
    @Operation(summary = "Delete an account, with its domains, policy and keys")
    public Uni<Response> delete(@PathParam("id") String id, RoutingContext request) {
        return calls.delete(request, tx -> Located.account(tx, RailsPaths.id(id)), deletion::account);
    }

    private Accounts.Details details(Fields fields) {
        return new Accounts.Details(
                DirectoryCalls.id(fields, "id"),
                calls.filledText(fields, "name"),
                calls.filledText(fields, "account_status"));
    }

    private static RailsXml xml(AccountEntity row) {
        return new RailsXml("account")
                .number("id", row.id)
                .text("name", row.name)
                .text("account_status", row.status)
                .time("created_at", row.createdAt);
    }
}
