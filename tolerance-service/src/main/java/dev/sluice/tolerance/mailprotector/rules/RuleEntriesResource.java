package dev.sluice.tolerance.mailprotector.rules;

import dev.sluice.events.list.Kind;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.request.Page;
import dev.sluice.store.api.EntityTags;
import dev.sluice.store.api.OwnEntries;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Mailprotector's rules, in Sluice's own API. */
@Path("/api/v1/vendor-lists/tolerance/{scope}/entries")
@Tag(name = "Lists")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class RuleEntriesResource {
    private final Access access;
    private final OwnEntries entries;

    RuleEntriesResource(Access access, OwnEntries entries) {
        this.access = access;
        this.entries = entries;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "listToleranceEntries", summary = "List a scope's entries in Mailprotector's rules")
    public Uni<OwnEntries.EntryPage> list(
            @PathParam("scope") ScopeName scope,
            @QueryParam("limit") @DefaultValue(Page.DEFAULT_LIMIT) @Min(1) @Max(Page.HIGHEST_LIMIT) int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after,
            @QueryParam("kind") @Nullable Kind kind,
            @QueryParam("search") @Nullable String search) {
        return entries.page(access.granted().listed(), new Page(limit), after, kind, search);
    }

    @DELETE
    @Path("{id}")
    @Needs(Role.WRITE)
    @Operation(operationId = "deleteToleranceEntry", summary = "Delete one of them")
    @APIResponse(responseCode = "204", description = "The entry is deleted")
    public Uni<RestResponse<Void>> delete(
            @PathParam("scope") ScopeName scope,
            @PathParam("id") String id,
            @HeaderParam(EntityTags.IF_MATCH) @Nullable String ifMatch) {
        return entries.delete(access.granted().listed(), id, ifMatch);
    }
}
