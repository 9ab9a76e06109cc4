package dev.sluice.projection.live;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.effective.NodeProgress;
import dev.sluice.kit.db.Database;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** How far each edge node is. */
@Singleton
public class Nodes {
    private static final String END = """
     select generation, coalesce((select topic_offset + 1 from published order by mark desc limit 1), 0),
            coalesce((select topic_offset + 1 from published where sent_at < now() - interval '10 seconds'
                      order by mark desc limit 1), 0)
     from view_state
     """;

    private final Database database;
    private final NodeReports reports;

    /**
     * One node.
     *
     * @param state {@code current}, {@code behind}, {@code not_ready} or {@code silent}
     * @param behind how many offsets of the effective topic its answers lack
     */
    @RegisterForReflection
    @Schema(requiredProperties = {"id", "lastHeard", "state", "behind"})
    public record Node(String id, Instant lastHeard, String state, long behind) {}

    /** A node, whether it lacks what was published over ten seconds ago, and its own checks. */
    public record Report(Node node, boolean lags, List<HealthCheck> checks) {}

    private record End(long generation, long position, long earlierPosition) {}

    Nodes(Database database, NodeReports reports) {
        this.database = database;
        this.reports = reports;
    }

    /** Those heard in the last seven days. */
    public Uni<List<Report>> all() {
        return database.read(tx -> tx.query(END, row -> new End(row.number(0), row.number(1), row.number(2)))
                .chain(end -> reports.all(tx)
                        .map(nodes -> nodes.stream()
                                .map(node -> describe(node, end.get(0)))
                                .toList())));
    }

    private static Report describe(NodeReports.Node node, End end) {
        NodeProgress progress = node.progress();
        boolean sameView = progress.generation() != null && progress.generation() == end.generation();
        long position = sameView ? progress.position() : 0;
        long behind = Math.max(0, end.position() - position);
        String state = sameView && behind == 0 ? "current" : "behind";
        if (node.silent()) {
            state = "silent";
        } else if (progress.generation() == null) {
            state = "not_ready";
        }
        return new Report(
                new Node(progress.node(), progress.time(), state, behind),
                position < end.earlierPosition(),
                requireNonNullElse(progress.checks(), List.of()));
    }
}
