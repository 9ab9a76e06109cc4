package dev.sluice.projection.live;

import dev.sluice.events.Typed;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The edge nodes, for the provider. */
@Path("/api/v1/nodes")
@Tag(name = "Nodes")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class NodesResource {
    private final Access access;
    private final Database database;
    private final Nodes nodes;

    /** All nodes heard in the last seven days. */
    @RegisterForReflection
    @Schema(requiredProperties = "nodes")
    public record NodeList(List<Nodes.Node> nodes) {}

    NodesResource(Access access, Database database, Nodes nodes) {
        this.access = access;
        this.database = database;
        this.nodes = nodes;
    }

    @GET
    @Operation(
            operationId = "listNodes",
            summary = "List the edge nodes, when each was last heard and how far behind it is")
    public Uni<NodeList> list() {
        return access.check(Permission.on(Role.READ, Scope.PROVIDER))
                .chain(nodes::all)
                .map(all -> new NodeList(all.stream().map(Nodes.Report::node).toList()));
    }

    @DELETE
    @Path("{id}")
    @Operation(
            operationId = "forgetNode",
            summary = "Forget a node that was shut down for good. One that still runs is soon listed again")
    @APIResponse(responseCode = "204", description = "It is not listed")
    public Uni<Void> forget(@PathParam("id") String id) {
        return access.check(Permission.on(Role.ADMIN, Scope.PROVIDER))
                .chain(() -> database.transaction(tx -> NodeEntity.deleteById(Typed.line("id", id))))
                .replaceWithVoid();
    }
}
