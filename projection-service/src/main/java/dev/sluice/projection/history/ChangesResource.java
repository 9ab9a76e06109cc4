package dev.sluice.projection.history;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.request.Fields;
import dev.sluice.kit.request.Page;
import dev.sluice.kit.request.Requests;
import dev.sluice.projection.live.Liveness;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Who changed what, whether it is live, and undo. */
@Path("/api/v1/changes")
@Tag(name = "Changes")
public class ChangesResource {
    private static final int LONGEST_WAIT = 100;
    private static final int LARGEST_PAGE = 200;

    private final Access access;
    private final UndoForwarder undo;

    ChangesResource(Access access, UndoForwarder undo) {
        this.access = access;
        this.undo = undo;
    }

    @GET
    @Operation(summary = "List the changes to a scope and below it, newest first")
    @Parameter(name = "scope", in = ParameterIn.QUERY, description = "The key's own if left out")
    @Parameter(name = "limit", in = ParameterIn.QUERY, description = "100 if left out; a page holds at most 200")
    @Parameter(name = "after", in = ParameterIn.QUERY, description = "The last page's next")
    public Uni<Response> list(RoutingContext request) {
        Credentials credentials = Credentials.bearer(request);
        Fields query = Requests.query(request);
        return access.check(
                        credentials,
                        () -> query.parsed("scope", ScopeName::parse)
                                .map(scope -> AccessRequest.about(credentials, Role.READ, scope))
                                .orElseGet(() -> AccessRequest.anyKey(credentials)))
                .chain(grant -> ChangeList.read(
                        grant.scope(), grant.key().scope(), Page.of(query).atMost(LARGEST_PAGE)))
                .map(page -> Replies.json(200, page).build());
    }

    @GET
    @Path("{id}")
    @Operation(summary = "Say whether every running edge node answers with a change")
    @Parameter(name = "wait", in = ParameterIn.QUERY, description = "Seconds to wait for it, at most 100")
    public Uni<Response> status(@PathParam("id") String id, RoutingContext request) {
        return access.check(AccessRequest.anyKey(Credentials.bearer(request)))
                .chain(grant -> Liveness.await(
                        ChangeId.parse(id),
                        grant.key(),
                        Duration.ofSeconds(Requests.query(request)
                                .number("wait", 0, LONGEST_WAIT)
                                .orElse(0L))))
                .map(status -> Replies.json(200, status).build());
    }

    @POST
    @Path("{id}/undo")
    @Operation(summary = "Put back what a policy change replaced, as a new change")
    public Uni<Response> undo(@PathParam("id") String id, RoutingContext request) {
        return access.check(AccessRequest.anyKey(Credentials.bearer(request)))
                .chain(() -> undo.forward(ChangeId.parse(id), request.request().getHeader("Authorization")));
    }
}
