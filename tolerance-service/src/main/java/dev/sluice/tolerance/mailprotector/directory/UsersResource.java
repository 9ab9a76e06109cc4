package dev.sluice.tolerance.mailprotector.directory;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Requests;
import dev.sluice.store.change.Change;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.DirectoryQuotas;
import dev.sluice.tolerance.directory.DomainEntity;
import dev.sluice.tolerance.directory.Located;
import dev.sluice.tolerance.directory.MailboxEntity;
import dev.sluice.tolerance.directory.Mailboxes;
import dev.sluice.tolerance.directory.Passwords;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Mailboxes and their aliases, which Mailprotector calls users. */
@Path("/")
@Tag(name = "Users")
public class UsersResource {
    private static final String EXAMPLE = "<user><name>eve</name><first_name>Eve</first_name></user>";
    private static final String MOVE_EXAMPLE = "<user><user_group_id>2</user_group_id></user>";
    private static final String GROUP = "user_group_id";
    private static final Map<String, String> COLUMNS = Map.of(
            "id",
            "id",
            "name",
            "name",
            "user_type",
            "userType",
            "parent_id",
            "parentId",
            "domain_id",
            "domainId",
            GROUP,
            "groupId",
            "first_name",
            "firstName",
            "last_name",
            "lastName",
            "mailbox_type",
            "mailboxType",
            "created_at",
            "createdAt");

    private final DirectoryCalls calls;
    private final CascadingDelete deletion;
    private final DirectoryQuotas quotas;
    private final Mailboxes mailboxes;

    UsersResource(DirectoryCalls calls, CascadingDelete deletion, DirectoryQuotas quotas, Mailboxes mailboxes) {
        this.quotas = quotas;
        this.calls = calls;
        this.deletion = deletion;
        this.mailboxes = mailboxes;
    }

    @GET
    @Path("domains/{id}/users.xml")
    @Operation(summary = "List a domain's users")
    public Uni<Response> listOfDomain(@PathParam("id") String id, RoutingContext request) {
        return calls.list((tx, key) -> Located.domain(tx, RailsPaths.id(id))
                .map(domain -> list(request, "domainId", domain.checkedFor(key, Role.READ).id)));
    }

    @GET
    @Path("user_groups/{id}/users.xml")
    @Operation(summary = "List a group's users")
    public Uni<Response> listOfGroup(@PathParam("id") String id, RoutingContext request) {
        return calls.list((tx, key) -> Located.group(tx, RailsPaths.id(id))
                .map(group -> list(request, "groupId", group.checkedFor(key, Role.READ).id)));
    }

    @POST
    @Path("domains/{id}/users.xml")
    @Operation(
            summary = "Add a user. With a parent_id it is an alias of that user; the alias named * is the catch-all.")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> addToDomain(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user")
                .chain(write -> details(write.fields())
                        .chain(details -> calls.change(
                                write,
                                tx -> Located.domain(tx, RailsPaths.id(id)),
                                (change, domain) -> add(change, write.key(), domain, null, details))))
                .map(UsersResource::created);
    }

    @POST
    @Path("user_groups/{id}/users.xml")
    @Operation(summary = "Add a user to a group")
    @RequestBody(content = @Content(mediaType = "application/xml", example = EXAMPLE))
    public Uni<Response> addToGroup(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user")
                .chain(write -> details(write.fields())
                        .chain(details -> calls.change(
                                write,
                                tx -> Located.group(tx, RailsPaths.id(id)),
                                (change, group) -> Located.domain(change.tx(), group.domainId)
                                        .chain(domain -> add(change, write.key(), domain.row(), group.id, details)))))
                .map(UsersResource::created);
    }

    @GET
    @Path("users/{id}.xml")
    @Operation(summary = "Show a user")
    public Uni<Response> show(@PathParam("id") String id) {
        return calls.read((tx, key) ->
                Located.mailbox(tx, RailsPaths.id(id)).map(found -> xml(found.checkedFor(key, Role.READ))));
    }

    @PUT
    @Path("users/{id}.xml")
    @Operation(summary = "Edit a user. Fields that are left out keep their values.")
    @RequestBody(
            content = @Content(mediaType = "application/xml", example = "<user><first_name>Ann</first_name></user>"))
    public Uni<Response> edit(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user").chain(write -> edit(id, write, write.fields()));
    }

    @POST
    @Path("users/{id}/move.xml")
    @Operation(summary = "Move a user to another group of its domain. An empty user_group_id means no group.")
    @RequestBody(content = @Content(mediaType = "application/xml", example = MOVE_EXAMPLE))
    public Uni<Response> move(@PathParam("id") String id, RoutingContext request) {
        return calls.begin(request, "user")
                .chain(write -> edit(
                        id,
                        write,
                        new Fields()
                                .add(
                                        GROUP,
                                        write.fields()
                                                .get(GROUP)
                                                .orElseThrow(() -> new InvalidValue(GROUP + " is required")))));
    }

    @PUT
    @Path("users/{id}/move.xml")
    @Operation(summary = "The same as POST")
    @RequestBody(content = @Content(mediaType = "application/xml", example = MOVE_EXAMPLE))
    public Uni<Response> moveByPut(@PathParam("id") String id, RoutingContext request) {
        return move(id, request);
    }

    @DELETE
    @Path("users/{id}.xml")
    @Operation(summary = "Delete a user, with its aliases, policy and keys")
    public Uni<Response> delete(@PathParam("id") String id, RoutingContext request) {
        return calls.delete(request, tx -> Located.mailbox(tx, RailsPaths.id(id)), deletion::mailbox);
    }

    private Uni<MailboxEntity> add(
            Change change, Grant.Key key, DomainEntity domain, @Nullable Long group, Mailboxes.Details details) {
        return mailboxes
                .add(change, key, domain, group, details)
                .call(() -> quotas.checkMailboxes(change.tx(), List.of(domain.accountId)));
    }

    private Uni<Response> edit(String id, DirectoryCalls.Write write, Fields fields) {
        return details(fields)
                .chain(details -> calls.change(write, tx -> Located.mailbox(tx, RailsPaths.id(id)), (change, row) -> {
                    if (DirectoryCalls.id(fields, "domain_id").orElse(row.domainId) != row.domainId) {
                        throw new InvalidValue("domain_id cannot be changed");
                    }
                    return mailboxes.edit(change, write.key(), row, details);
                }))
                .map(edited -> DirectoryCalls.edited(edited, xml(edited.result())));
    }

    /** The password is hashed here, before the directory is locked. */
    private Uni<Mailboxes.Details> details(Fields fields) {
        Uni<Optional<String>> hash = fields.get("password")
                .filter(password -> !password.isEmpty())
                .map(password -> Passwords.hash(password).map(Optional::of))
                .orElseGet(() -> Uni.createFrom().item(Optional.empty()));
        return hash.map(hashed -> new Mailboxes.Details(
                fields.parsed("name", LocalPart::parse),
                fields.choice("user_type", UserType.values()),
                fields.choice("mailbox_type", MailboxType.values()),
                DirectoryCalls.id(fields, "parent_id"),
                fields.get(GROUP).map(given -> DirectoryCalls.id(fields, GROUP).orElse(Mailboxes.NO_GROUP)),
                calls.text(fields, "first_name"),
                calls.text(fields, "last_name"),
                hashed));
    }

    private static RailsCollection<MailboxEntity> list(RoutingContext request, String owner, long ownerId) {
        return new CollectionQuery(Requests.query(request), COLUMNS)
                .<MailboxEntity>find(
                        "users",
                        UsersResource::xml,
                        (hql, values) -> MailboxEntity.find(hql, values),
                        owner,
                        ownerId,
                        name -> LocalPart.parse(name).value());
    }

    private static Response created(WriteResult<MailboxEntity> added) {
        return DirectoryCalls.created(added, "users", added.result().id, xml(added.result()));
    }

    private static RailsXml xml(MailboxEntity row) {
        return new RailsXml("user")
                .number("id", row.id)
                .text("name", row.name)
                .text("user_type", row.userType)
                .number("parent_id", row.parentId)
                .number("domain_id", row.domainId)
                .number(GROUP, row.groupId)
                .text("first_name", row.firstName)
                .text("last_name", row.lastName)
                .text("mailbox_type", row.mailboxType)
                .time("created_at", row.createdAt);
    }
}
