package dev.sluice.tolerance.mailprotector.tolerance;

import dev.sluice.events.scope.Scope;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Vetoed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.core.Response;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The tolerance of one entity. */
@Vetoed
@Tag(name = "Spam tolerance")
public class ToleranceResource {
    private final ToleranceCalls calls;
    private final Supplier<Scope> scope;

    ToleranceResource(ToleranceCalls calls, Supplier<Scope> scope) {
        this.calls = calls;
        this.scope = scope;
    }

    @GET
    @Operation(
            summary = "Show the tolerance and where it is inherited from, or set it with a body or fields in the query")
    public Uni<Response> get(RoutingContext request) {
        return calls.getOrSet(request, scope);
    }

    @POST
    @Operation(summary = "Set the tolerance. Fields that are left out keep the values in force.")
    @RequestBody(content = @Content(mediaType = "application/xml", example = ToleranceCalls.EXAMPLE))
    public Uni<Response> post(RoutingContext request) {
        return calls.set(request, scope);
    }

    @PUT
    @Operation(summary = "The same as POST")
    @RequestBody(content = @Content(mediaType = "application/xml", example = ToleranceCalls.EXAMPLE))
    public Uni<Response> put(RoutingContext request) {
        return calls.set(request, scope);
    }
}
