package dev.sluice.projection.policy;

import dev.sluice.engine.Explanation;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PolicyReport;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.AccessRequest;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.http.Replies;
import dev.sluice.kit.request.Requests;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** A recipient's effective policy, and why a message gets its verdict. */
@Path("/api/v1")
@Tag(name = "Policies")
@RegisterForReflection(targets = {Mail.class, PolicyReport.class, Explanation.class})
public class PoliciesResource {
    private final Policies policies;
    private final Requests requests;
    private final Access access;

    PoliciesResource(Policies policies, Requests requests, Access access) {
        this.policies = policies;
        this.requests = requests;
        this.access = access;
    }

    @GET
    @Path("policies/{recipient}")
    @Operation(summary = "Show a recipient's effective policy, and where each setting comes from")
    public Uni<Response> policy(@PathParam("recipient") String recipient, RoutingContext request) {
        return policies.report(Credentials.bearer(request), recipient)
                .map(report -> Replies.json(200, report).build());
    }

    @POST
    @Path("explain")
    @Operation(summary = "Decide a message as an edge node does, and show each step")
    @RequestBody(
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = Mail.class)))
    public Uni<Response> explain(RoutingContext request) {
        Credentials credentials = Credentials.bearer(request);
        return requests.json(request, Mail.class)
                // A caller with no valid key learns only that.
                .onFailure()
                .recoverWithUni(invalid -> access.check(AccessRequest.anyKey(credentials))
                        .chain(() -> Uni.createFrom().failure(invalid)))
                .chain(mail -> policies.explain(credentials, mail))
                .map(explanation -> Replies.json(200, explanation).build());
    }
}
