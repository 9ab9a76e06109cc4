package dev.sluice.projection.history;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Needs;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.ChangeHeader;
import dev.sluice.kit.changes.Undone;
import dev.sluice.kit.request.Page;
import dev.sluice.projection.live.LiveWaits;
import dev.sluice.projection.live.Liveness;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Who changed what, whether it is live, and undo. */
@Path("/api/v1/changes")
@Tag(name = "Changes")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class ChangesResource {
    private static final int LONGEST_WAIT = 100;
    private static final int LARGEST_PAGE = 200;

    private final Access access;
    private final UndoForwarder undo;
    private final LiveWaits waits;
    private final ChangeList changeList;

    ChangesResource(Access access, UndoForwarder undo, LiveWaits waits, ChangeList changeList) {
        this.waits = waits;
        this.access = access;
        this.undo = undo;
        this.changeList = changeList;
    }

    @GET
    @Needs(Role.READ)
    @Operation(operationId = "listChanges", summary = "List the changes to a scope and below it, newest first")
    public Uni<ChangePage> list(
            @QueryParam("scope") @Parameter(description = "The key's own if left out") @Nullable ScopeName scope,
            @QueryParam("limit")
                    @Parameter(description = "A page holds at most 200")
                    @DefaultValue(Page.DEFAULT_LIMIT)
                    @Min(1)
                    @Max(Page.HIGHEST_LIMIT)
                    int limit,
            @QueryParam("after") @Parameter(description = Page.AFTER) @Nullable String after) {
        Grant grant = access.granted();
        return changeList.read(grant.scope(), grant.key().tenant(), new Page(Math.min(limit, LARGEST_PAGE)), after);
    }

    @GET
    @Path("{id}")
    @Needs(Role.READ)
    @Operation(operationId = "getChange", summary = "Say whether every running edge node answers with a change")
    public Uni<Liveness> status(
            @PathParam("id") ChangeId id,
            @QueryParam("wait")
                    @Parameter(description = "Seconds to wait for it")
                    @DefaultValue("0")
                    @Min(0)
                    @Max(LONGEST_WAIT)
                    int wait) {
        return waits.await(id, access.granted().key(), Duration.ofSeconds(wait));
    }

    @POST
    @Path("{id}/undo")
    @Needs(Role.READ)
    @Operation(operationId = "undoChange", summary = "Put back what a policy change replaced, as a new change")
    @APIResponse(
            responseCode = "200",
            description = "The new change",
            headers =
                    @Header(
                            name = ChangeHeader.NAME,
                            description = "The id of the new change",
                            schema = @Schema(implementation = String.class)),
            content = @Content(schema = @Schema(implementation = Undone.class)))
    public Uni<RestResponse<Undone>> undo(@PathParam("id") ChangeId id) {
        return access.credentials()
                .chain(credentials -> undo.forward(id, credentials))
                .map(undone -> ChangeHeader.on(Response.Status.OK, undone, Optional.of(undone.id())));
    }
}
