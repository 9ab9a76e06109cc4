package dev.sluice.tolerance.tolerance;

import dev.sluice.events.scope.Scope;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The provider's tolerance. It has nothing to inherit, so it has no reset. */
@Path("/provider/spam_tolerance.xml")
@Tag(name = "Spam tolerance")
public class ProviderToleranceResource {
    private final ToleranceCalls calls;

    ProviderToleranceResource(ToleranceCalls calls) {
        this.calls = calls;
    }

    @GET
    @Operation(summary = "Show the provider's tolerance, or set it with a body or fields in the query")
    public Uni<Response> get(RoutingContext request) {
        return calls.getOrSet(request, () -> Scope.PROVIDER);
    }

    @POST
    @Operation(summary = "Set the provider's tolerance")
    @RequestBody(content = @Content(mediaType = "application/xml", example = ToleranceCalls.EXAMPLE))
    public Uni<Response> post(RoutingContext request) {
        return calls.set(request, () -> Scope.PROVIDER);
    }

    @PUT
    @Operation(summary = "The same as POST")
    @RequestBody(content = @Content(mediaType = "application/xml", example = ToleranceCalls.EXAMPLE))
    public Uni<Response> put(RoutingContext request) {
        return post(request);
    }
}
