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
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The reset of one entity's tolerance. */
@Vetoed
@Tag(name = "Spam tolerance")
public class ResetResource {
    private final ToleranceCalls calls;
    private final Supplier<Scope> scope;

    ResetResource(ToleranceCalls calls, Supplier<Scope> scope) {
        this.calls = calls;
        this.scope = scope;
    }

    @GET
    @Operation(summary = "Inherit the tolerance again")
    public Uni<Response> get(RoutingContext request) {
        return calls.reset(request, scope);
    }

    @POST
    @Operation(summary = "The same as GET")
    public Uni<Response> post(RoutingContext request) {
        return calls.reset(request, scope);
    }

    @PUT
    @Operation(summary = "The same as GET")
    public Uni<Response> put(RoutingContext request) {
        return calls.reset(request, scope);
    }
}
