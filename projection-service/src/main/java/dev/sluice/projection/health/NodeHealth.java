package dev.sluice.projection.health;

import dev.sluice.events.effective.HealthCheck;
import dev.sluice.projection.live.Nodes;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** Words the edge nodes' reports as health checks. */
final class NodeHealth {
    private NodeHealth() {}

    static List<HealthCheck> of(List<Nodes.Report> nodes) {
        if (nodes.isEmpty()) {
            return List.of(
                    HealthCheck.down("edge nodes", "None has been heard, so no policy reaches mail. Start one."));
        }
        List<HealthCheck> checks = new ArrayList<>();
        for (Nodes.Report report : nodes) {
            checks.add(of(report));
            if (!report.node().state().equals("silent")) {
                report.checks()
                        .forEach(own -> checks.add(new HealthCheck(
                                own.name() + " on " + report.node().id(), own.status(), own.detail())));
            }
        }
        return checks;
    }

    static boolean serves(Nodes.Report report) {
        return List.of("current", "behind").contains(report.node().state());
    }

    private static HealthCheck of(Nodes.Report report) {
        Nodes.Node node = report.node();
        String name = "edge node " + node.id();
        return switch (node.state()) {
            case "silent" ->
                HealthCheck.down(
                        name,
                        "It was last heard at %s. It is stopped, or cannot reach Kafka. If it is gone for good, remove it on the console's page of nodes."
                                .formatted(node.lastHeard().truncatedTo(ChronoUnit.SECONDS)));
            case "not_ready" ->
                HealthCheck.down(
                        name, "It has no whole view yet, so its mail waits. If that lasts, its log has the cause.");
            default ->
                report.lags()
                        ? HealthCheck.degraded(
                                name,
                                "It is %d records behind, and decides by older settings. If that lasts, its log has the cause."
                                        .formatted(node.behind()))
                        : HealthCheck.ok(name, "It is up to date.");
        };
    }
}
