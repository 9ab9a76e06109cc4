package dev.sluice.projection.policy;

import dev.sluice.engine.Explanation;
import dev.sluice.engine.Mail;
import dev.sluice.engine.PolicyReport;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** A recipient's effective policy, and why a message gets its verdict. */
@Path("/api/v1")
@Tag(name = "Policies")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection(targets = {PoliciesResource.class, Mail.class, PolicyReport.class, Explanation.class})
public class PoliciesResource {
    private final Policies policies;

    PoliciesResource(Policies policies) {
        this.policies = policies;
    }

    @GET
    @Path("policies/{recipient}")
    @Operation(
            operationId = "getPolicy",
            summary = "Show a recipient's effective policy, and where each setting comes from")
    public Uni<PolicyReport> policy(@PathParam("recipient") @Parameter(example = "ann@example.com") String recipient) {
        return policies.report(recipient);
    }

    @POST
    @Path("explain")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(operationId = "explain", summary = "Decide a message as an edge node does, and show each step")
    public Uni<Explanation> explain(Mail mail) {
        return policies.explain(mail);
    }
}
