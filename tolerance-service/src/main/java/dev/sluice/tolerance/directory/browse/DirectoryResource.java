package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import dev.sluice.tolerance.directory.NameInUse;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;

/** Edits the directory. {@link ScopesResource} reads it. */
@Path("/api/v1/directory")
@Tag(name = "Directory")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class DirectoryResource {
    /** The directory's rules word their refusals with Mailprotector's names for these fields. */
    private static final Map<String, String> OWN_NAMES =
            Map.of("parent_id", "aliasOf", "user_type", "type", "user_group_id", "group", "account_id", "account");

    private final Access access;
    private final Database database;
    private final DirectoryEdits edits;
    private final ScopeContents contents;

    DirectoryResource(Access access, Database database, DirectoryEdits edits, ScopeContents contents) {
        this.access = access;
        this.database = database;
        this.edits = edits;
        this.contents = contents;
    }

    @POST
    @Path("accounts")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "createAccount", summary = "Add an account")
    @APIResponse(
            responseCode = "201",
            description = "The new item",
            content = @Content(schema = @Schema(implementation = ScopeItem.class)))
    public Uni<RestResponse<ScopeItem>> addAccount(@Valid DirectoryRequests.NewAccount wanted) {
        return reply(Response.Status.CREATED, key -> edits.add(key, wanted));
    }

    @POST
    @Path("domains")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "createDomain", summary = "Add a domain, or an alias of one")
    @APIResponse(
            responseCode = "201",
            description = "The new item",
            content = @Content(schema = @Schema(implementation = ScopeItem.class)))
    public Uni<RestResponse<ScopeItem>> addDomain(@Valid DirectoryRequests.NewDomain wanted) {
        return reply(Response.Status.CREATED, key -> edits.add(key, wanted));
    }

    @POST
    @Path("groups")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "createGroup", summary = "Add a group")
    @APIResponse(
            responseCode = "201",
            description = "The new item",
            content = @Content(schema = @Schema(implementation = ScopeItem.class)))
    public Uni<RestResponse<ScopeItem>> addGroup(@Valid DirectoryRequests.NewGroup wanted) {
        return reply(Response.Status.CREATED, key -> edits.add(key, wanted));
    }

    @POST
    @Path("mailboxes")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "createMailbox", summary = "Add a mailbox, a mailing list or an alias")
    @APIResponse(
            responseCode = "201",
            description = "The new item",
            content = @Content(schema = @Schema(implementation = ScopeItem.class)))
    public Uni<RestResponse<ScopeItem>> addMailbox(@Valid DirectoryRequests.NewMailbox wanted) {
        return reply(Response.Status.CREATED, key -> edits.add(key, wanted));
    }

    @PATCH
    @Path("scopes/{scope}")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "editScope",
            summary = "Rename, move or retarget an item, or set its password. An alias is edited as itself")
    public Uni<RestResponse<ScopeItem>> edit(
            @PathParam("scope") ScopeName scope, @Valid DirectoryRequests.ItemEdit edit) {
        return reply(Response.Status.OK, key -> edits.edit(key, scope, edit));
    }

    @DELETE
    @Path("scopes/{scope}")
    @Operation(
            operationId = "deleteScope",
            summary = "Delete an item with all that is in it. An alias is deleted as itself")
    @APIResponse(responseCode = "204", description = "It is deleted")
    public Uni<RestResponse<Void>> delete(@PathParam("scope") ScopeName scope) {
        return asAdmin(key -> edits.delete(key, scope))
                .map(done -> ChangeHeader.on(Response.Status.NO_CONTENT, null, done.change()));
    }

    private Uni<RestResponse<ScopeItem>> reply(
            Response.Status status, Function<Grant.Key, Uni<WriteResult<Scope>>> write) {
        return asAdmin(write)
                .chain(done -> database.read(tx -> contents.one(tx, done.result()))
                        .map(item -> ChangeHeader.on(status, item, done.change())));
    }

    /** Not by {@link Needs}, which would ask about an alias's target. Each edit checks the key against its own item. */
    private <T> Uni<T> asAdmin(Function<Grant.Key, Uni<T>> write) {
        return access.check(Permission.onOwnScope(Role.ADMIN))
                .chain(grant -> write.apply(grant.key()))
                .onFailure(NameInUse.class)
                .transform(taken -> new Refusal(Refusal.Reason.CONFLICT, String.valueOf(taken.getMessage())))
                .onFailure(InvalidValue.class)
                .transform(invalid -> new InvalidValue(OWN_NAMES.entrySet().stream()
                        .reduce(
                                String.valueOf(invalid.getMessage()),
                                (text, name) -> text.replace(name.getKey(), name.getValue()),
                                (one, other) -> one)));
    }
}
