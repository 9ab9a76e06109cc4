package dev.sluice.tolerance.tolerance;

import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Scope;
import dev.sluice.tolerance.rails.RailsPaths;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The tolerance of one account, domain, group or user. Each subclass is one of those kinds. */
public abstract class ToleranceResource {
    private final ToleranceCalls calls;
    private final Level level;

    ToleranceResource(ToleranceCalls calls, Level level) {
        this.calls = calls;
        this.level = level;
    }

    @GET
    @Path("spam_tolerance.xml")
    @Operation(
            summary = "Show the tolerance and where it is inherited from, or set it with a body or fields in the query")
    public Uni<Response> get(@PathParam("id") String id, RoutingContext request) {
        return calls.getOrSet(request, scope(id));
    }

    @POST
    @Path("spam_tolerance.xml")
    @Operation(summary = "Set the tolerance. Fields that are left out keep the values in force.")
    @RequestBody(content = @Content(mediaType = "application/xml", example = ToleranceCalls.EXAMPLE))
    public Uni<Response> post(@PathParam("id") String id, RoutingContext request) {
        return calls.set(request, scope(id));
    }

    @PUT
    @Path("spam_tolerance.xml")
    @Operation(summary = "The same as POST")
    @RequestBody(content = @Content(mediaType = "application/xml", example = ToleranceCalls.EXAMPLE))
    public Uni<Response> put(@PathParam("id") String id, RoutingContext request) {
        return post(id, request);
    }

    @GET
    @Path("reset_spam_tolerance.xml")
    @Operation(summary = "Inherit the tolerance again")
    public Uni<Response> reset(@PathParam("id") String id, RoutingContext request) {
        return calls.reset(request, scope(id));
    }

    @POST
    @Path("reset_spam_tolerance.xml")
    @Operation(summary = "The same as GET")
    public Uni<Response> resetByPost(@PathParam("id") String id, RoutingContext request) {
        return reset(id, request);
    }

    @PUT
    @Path("reset_spam_tolerance.xml")
    @Operation(summary = "The same as GET")
    public Uni<Response> resetByPut(@PathParam("id") String id, RoutingContext request) {
        return reset(id, request);
    }

    private Supplier<Scope> scope(String id) {
        return () -> new Scope(level, RailsPaths.id(id));
    }

    /** An account's. */
    @Path("/accounts/{id}")
    @Tag(name = "Spam tolerance")
    public static class OfAccount extends ToleranceResource {
        OfAccount(ToleranceCalls calls) {
            super(calls, Level.ACCOUNT);
        }
    }

    /** A domain's. */
    @Path("/domains/{id}")
    @Tag(name = "Spam tolerance")
    public static class OfDomain extends ToleranceResource {
        OfDomain(ToleranceCalls calls) {
            super(calls, Level.DOMAIN);
        }
    }

    /** A group's. */
    @Path("/user_groups/{id}")
    @Tag(name = "Spam tolerance")
    public static class OfGroup extends ToleranceResource {
        OfGroup(ToleranceCalls calls) {
            super(calls, Level.GROUP);
        }
    }

    /** A user's. */
    @Path("/users/{id}")
    @Tag(name = "Spam tolerance")
    public static class OfUser extends ToleranceResource {
        OfUser(ToleranceCalls calls) {
            super(calls, Level.MAILBOX);
        }
    }
}
