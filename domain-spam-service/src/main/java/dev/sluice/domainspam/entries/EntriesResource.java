package dev.sluice.domainspam.entries;

import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.request.Page;
import dev.sluice.store.api.EntityTags;
import dev.sluice.store.api.EntryView;
import dev.sluice.store.api.OwnEntries;
import dev.sluice.store.api.OwnEntries.EntryPage;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.ListEditor;
import dev.sluice.store.policy.PolicyStore;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Sluice's own list API: the entries that Rackspace's routes show, at every scope, with notes, expiry and enforcement. */
@Path("/api/v1/lists/{scope}/entries")
@Tag(name = "Lists")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class EntriesResource {
    private final Access access;
    private final OwnEntries entries;
    private final PolicyStore store;
    private final ListEditor lists;
    private final Limits limits;
    private final Database database;
    private final EntrySearch entrySearch;

    EntriesResource(
            Access access,
            OwnEntries entries,
            PolicyStore store,
            ListEditor lists,
            Limits limits,
            Database database,
            EntrySearch entrySearch) {
        this.access = access;
        this.entries = entries;
        this.store = store;
        this.lists = lists;
        this.limits = limits;
        this.database = database;
        this.entrySearch = entrySearch;
    }

    @GET
    @Needs(Role.READ)
    @Operation(
            operationId = "listEntries",
            summary = "List a scope's entries in the order added, optionally of one kind or with some text")
    public Uni<EntryPage> list(
            @PathParam("scope") ScopeName scope,
            @QueryParam("limit") @DefaultValue(Page.DEFAULT_LIMIT) @Min(1) @Max(Page.HIGHEST_LIMIT) int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after,
            @QueryParam("kind") @Nullable Kind kind,
            @QueryParam("search") @Nullable String search) {
        Scope list = access.granted().scope();
        Page page = new Page(limit);
        long afterId = EntryPage.afterId(after);
        return database.read(tx -> entrySearch.page(tx, list, afterId, page.wanted(), kind, search))
                .map(rows -> EntryPage.of(page, rows));
    }

    @POST
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(
            operationId = "addEntry",
            summary = "Add an entry (201), or replace the note, expiry and enforcement of the same one (200)")
    @APIResponse(
            responseCode = "201",
            description = "The new entry",
            content = @Content(schema = @Schema(implementation = EntryView.class)))
    @APIResponse(
            responseCode = "200",
            description = "The entry, which was there before",
            content = @Content(schema = @Schema(implementation = EntryView.class)))
    public Uni<RestResponse<EntryView>> add(@PathParam("scope") ScopeName scope, @Valid NewEntry entry) {
        List<EntryDraft> drafts = List.of(entry.draft(limits));
        return store.write(access.granted(), change -> lists.edit(change, List.of(), drafts, entry.overwrite()))
                .map(done -> ChangeHeader.on(
                        done.result().added() > 0 ? Response.Status.CREATED : Response.Status.OK,
                        EntryView.of(done.result().entries().get(0)),
                        done.change()));
    }

    @GET
    @Path("{id}")
    @Needs(Role.READ)
    @Operation(operationId = "getEntry", summary = "Show one entry")
    public Uni<RestResponse<EntryView>> show(@PathParam("scope") ScopeName scope, @PathParam("id") String id) {
        return entries.show(access.granted(), id);
    }

    @PATCH
    @Path("{id}")
    @Needs(Role.WRITE)
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "editEntry", summary = "Change only the fields that are sent")
    @APIResponse(
            responseCode = "200",
            description = "The entry as it is now",
            content = @Content(schema = @Schema(implementation = EntryView.class)))
    public Uni<RestResponse<EntryView>> edit(
            @PathParam("scope") ScopeName scope,
            @PathParam("id") String id,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch,
            @Valid EntryEdit edit) {
        return entries.edit(access.granted(), id, ifMatch, edit::applyTo);
    }

    @DELETE
    @Path("{id}")
    @Needs(Role.WRITE)
    @Operation(operationId = "deleteEntry", summary = "Delete an entry")
    @APIResponse(responseCode = "204", description = "The entry is deleted")
    public Uni<RestResponse<Void>> delete(
            @PathParam("scope") ScopeName scope,
            @PathParam("id") String id,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return entries.delete(access.granted(), id, ifMatch);
    }
}
