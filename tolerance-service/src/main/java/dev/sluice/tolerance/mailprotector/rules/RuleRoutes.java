package dev.sluice.tolerance.mailprotector.rules;

import dev.sluice.events.scope.Scope;
import dev.sluice.tolerance.mailprotector.rails.RailsPaths;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The allow and block rules of each kind of entity. */
@Path("/")
@Tag(name = "Allow and block rules")
public class RuleRoutes {
    private static final String LIST = "List the entity's own rules";
    private static final String ADD = "Add rules, all or nothing";
    private static final String REMOVE = "Remove rules. Those that are not there are ignored.";

    private final RuleCalls calls;

    RuleRoutes(RuleCalls calls) {
        this.calls = calls;
    }

    @GET
    @Path("accounts/{id}/allow_block_rules.xml")
    @Operation(summary = LIST)
    public Uni<Response> listOfAccount(@PathParam("id") String id, RoutingContext request) {
        return calls.list(request, () -> Scope.account(RailsPaths.id(id)));
    }

    @POST
    @Path("accounts/{id}/allow_block_rules.xml")
    @Operation(summary = ADD)
    public Uni<Response> addToAccount(@PathParam("id") String id, RoutingContext request) {
        return calls.add(request, () -> Scope.account(RailsPaths.id(id)));
    }

    @POST
    @Path("accounts/{id}/allow_block_rules/destroy_rules.xml")
    @Operation(summary = REMOVE)
    public Uni<Response> removeFromAccount(@PathParam("id") String id, RoutingContext request) {
        return calls.remove(request, () -> Scope.account(RailsPaths.id(id)));
    }

    @GET
    @Path("domains/{id}/allow_block_rules.xml")
    @Operation(summary = LIST)
    public Uni<Response> listOfDomain(@PathParam("id") String id, RoutingContext request) {
        return calls.list(request, () -> Scope.domain(RailsPaths.id(id)));
    }

    @POST
    @Path("domains/{id}/allow_block_rules.xml")
    @Operation(summary = ADD)
    public Uni<Response> addToDomain(@PathParam("id") String id, RoutingContext request) {
        return calls.add(request, () -> Scope.domain(RailsPaths.id(id)));
    }

    @POST
    @Path("domains/{id}/allow_block_rules/destroy_rules.xml")
    @Operation(summary = REMOVE)
    public Uni<Response> removeFromDomain(@PathParam("id") String id, RoutingContext request) {
        return calls.remove(request, () -> Scope.domain(RailsPaths.id(id)));
    }

    @GET
    @Path("user_groups/{id}/allow_block_rules.xml")
    @Operation(summary = LIST)
    public Uni<Response> listOfGroup(@PathParam("id") String id, RoutingContext request) {
        return calls.list(request, () -> Scope.group(RailsPaths.id(id)));
    }

    @POST
    @Path("user_groups/{id}/allow_block_rules.xml")
    @Operation(summary = ADD)
    public Uni<Response> addToGroup(@PathParam("id") String id, RoutingContext request) {
        return calls.add(request, () -> Scope.group(RailsPaths.id(id)));
    }

    @POST
    @Path("user_groups/{id}/allow_block_rules/destroy_rules.xml")
    @Operation(summary = REMOVE)
    public Uni<Response> removeFromGroup(@PathParam("id") String id, RoutingContext request) {
        return calls.remove(request, () -> Scope.group(RailsPaths.id(id)));
    }

    @GET
    @Path("users/{id}/allow_block_rules.xml")
    @Operation(summary = LIST)
    public Uni<Response> listOfUser(@PathParam("id") String id, RoutingContext request) {
        return calls.list(request, () -> Scope.mailbox(RailsPaths.id(id)));
    }

    @POST
    @Path("users/{id}/allow_block_rules.xml")
    @Operation(summary = ADD)
    public Uni<Response> addToUser(@PathParam("id") String id, RoutingContext request) {
        return calls.add(request, () -> Scope.mailbox(RailsPaths.id(id)));
    }

    @POST
    @Path("users/{id}/allow_block_rules/destroy_rules.xml")
    @Operation(summary = REMOVE)
    public Uni<Response> removeFromUser(@PathParam("id") String id, RoutingContext request) {
        return calls.remove(request, () -> Scope.mailbox(RailsPaths.id(id)));
    }
}
