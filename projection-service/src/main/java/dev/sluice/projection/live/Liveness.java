package dev.sluice.projection.live;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Transaction;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Whether a change is live: all that follows from it is published, and every node that is not silent, at least one, has
 * read that far.
 */
@RegisterForReflection
@Schema(requiredProperties = {"id", "live", "published", "nodes"})
public record Liveness(ChangeId id, boolean live, boolean published, List<NodeStatus> nodes) {

    private static final String PROGRESS = """
            select account_id, domain_id, group_id, mailbox_id, generation,
                   (select topic_offset from published
                    where complete and published.mark >= change.mark order by published.mark limit 1)
            from change, view_state where change.id = $1
            """;

    /** Whether one node answers with the change. */
    @RegisterForReflection
    @Schema(requiredProperties = {"id", "live", "silent"})
    public record NodeStatus(String id, boolean live, boolean silent) {}

    private record Progress(
            Place place, long generation, @Nullable Long offset) {
        boolean reached(NodeReports.Node node) {
            return offset != null && node.progress().hasPassed(generation, offset);
        }
    }

    static Uni<Liveness> read(Transaction tx, ChangeId id, Grant.Key key, Uni<List<NodeReports.Node>> reports) {
        return tx.first(
                        PROGRESS,
                        row -> new Progress(
                                new Place(
                                        row.numberOrNull(0),
                                        row.numberOrNull(1),
                                        row.numberOrNull(2),
                                        row.numberOrNull(3)),
                                row.number(4),
                                row.numberOrNull(5)),
                        id.toString())
                .invoke(progress -> progress.ifPresent(found -> key.require(Role.READ, found.place())))
                .chain(progress -> reports.map(nodes -> of(id, progress, nodes)));
    }

    private static Liveness of(ChangeId id, Optional<Progress> progress, List<NodeReports.Node> nodes) {
        List<NodeStatus> statuses = nodes.stream()
                .map(node -> new NodeStatus(
                        node.progress().node(),
                        progress.filter(found -> found.reached(node)).isPresent(),
                        node.silent()))
                .toList();
        List<NodeStatus> running =
                statuses.stream().filter(node -> !node.silent()).toList();
        boolean live = !running.isEmpty() && running.stream().allMatch(NodeStatus::live);
        return new Liveness(id, live, progress.map(Progress::offset).isPresent(), statuses);
    }
}
