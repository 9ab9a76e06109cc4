package dev.sluice.projection.live;

import dev.sluice.events.effective.NodeProgress;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The edge nodes, for the provider. */
@Path("/api/v1/nodes")
@Tag(name = "Nodes")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class NodesResource {
    private static final String END = """
            select generation, coalesce((select topic_offset + 1 from published order by mark desc limit 1), 0)
            from view_state
            """;

    private final Access access;
    private final Database database;
    private final NodeReports nodeReports;

    /** All nodes heard in the last seven days. */
    @RegisterForReflection
    @Schema(requiredProperties = "nodes")
    public record NodeList(List<Node> nodes) {}

    /**
     * One node.
     *
     * @param state {@code current}, {@code behind}, {@code not_ready} or {@code silent}
     * @param behind how many offsets of the effective topic its answers lack
     */
    @RegisterForReflection
    @Schema(requiredProperties = {"id", "lastHeard", "state", "behind"})
    public record Node(String id, Instant lastHeard, String state, long behind) {}

    private record End(long generation, long position) {}

    NodesResource(Access access, Database database, NodeReports nodeReports) {
        this.access = access;
        this.database = database;
        this.nodeReports = nodeReports;
    }

    @GET
    @Operation(
            operationId = "listNodes",
            summary = "List the edge nodes, when each was last heard and how far behind it is")
    public Uni<NodeList> list() {
        return access.check(Permission.on(Role.READ, Scope.PROVIDER))
                .chain(() -> database.read(tx -> tx.query(END, row -> new End(row.number(0), row.number(1)))
                        .chain(end -> nodeReports
                                .all(tx)
                                .map(nodes -> nodes.stream()
                                        .map(node -> describe(node, end.get(0)))
                                        .toList()))))
                .map(NodeList::new);
    }

    private static Node describe(NodeReports.Node node, End end) {
        NodeProgress progress = node.progress();
        boolean sameView = progress.generation() != null && progress.generation() == end.generation();
        long behind = Math.max(0, end.position() - (sameView ? progress.position() : 0));
        String state = sameView && behind == 0 ? "current" : "behind";
        if (node.silent()) {
            state = "silent";
        } else if (progress.generation() == null) {
            state = "not_ready";
        }
        return new Node(progress.node(), progress.time(), state, behind);
    }
}
