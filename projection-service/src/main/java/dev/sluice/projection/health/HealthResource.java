package dev.sluice.projection.health;

import dev.sluice.events.effective.HealthCheck;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Permission;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.peer.Peer;
import dev.sluice.projection.live.Nodes;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** Whether all of Sluice works, and for each part that does not, the cause and the fix. */
@Path("/api/v1/health")
@Tag(name = "Nodes")
@Produces(MediaType.APPLICATION_JSON)
@RegisterForReflection
public class HealthResource {
    private static final Duration PATIENCE = Duration.ofSeconds(3);
    private static final Map<String, String> LOST_WITHOUT = new TreeMap<>(Map.of(
            "tolerance", "no API answers",
            "domain-spam", "lists and the handling of spam cannot be changed",
            "spamassassin", "SpamAssassin preferences cannot be changed",
            "trace", "the message log and the quarantine cannot be used"));

    private final Access access;
    private final Pipeline pipeline;
    private final Nodes nodes;
    private final Map<String, Peer> services = new TreeMap<>();

    /** The result. It is down when a database or Kafka is, or when no edge node has a view. */
    @RegisterForReflection
    @Schema(requiredProperties = {"status", "checks"})
    public record Health(HealthCheck.Status status, List<HealthCheck> checks) {}

    HealthResource(Access access, Pipeline pipeline, Nodes nodes, Vertx vertx, Config config) {
        this.access = access;
        this.pipeline = pipeline;
        this.nodes = nodes;
        LOST_WITHOUT
                .keySet()
                .forEach(name -> config.getOptionalValue("sluice." + name + ".url", URI.class)
                        .ifPresent(url -> services.put(name, new Peer(vertx, name + "-service", url, PATIENCE))));
    }

    @GET
    @Operation(
            operationId = "getHealth",
            summary = "Check each service, PostgreSQL, Kafka, the projection's lag and each edge node")
    public Uni<Health> get() {
        return access.check(Permission.on(Role.READ, Scope.PROVIDER))
                .chain(() -> Uni.combine()
                        .all()
                        .unis(
                                services(),
                                pipeline.check(),
                                nodes.all().onFailure().recoverWithItem(List.of()))
                        .with(HealthResource::summed));
    }

    private Uni<List<HealthCheck>> services() {
        List<Uni<HealthCheck>> checks =
                new ArrayList<>(List.of(Uni.createFrom().item(HealthCheck.ok("projection-service", "It answers."))));
        services.forEach((name, peer) -> checks.add(peer.requireReady()
                .replaceWith(HealthCheck.ok(name + "-service", "It is ready."))
                .onFailure()
                .recoverWithItem(HealthCheck.down(
                        name + "-service",
                        "It is not ready, so %s. Mail goes on. Its log has the cause."
                                .formatted(LOST_WITHOUT.get(name))))));
        return Uni.join().all(checks).andFailFast();
    }

    static Health summed(List<HealthCheck> services, List<HealthCheck> pipeline, List<Nodes.Report> nodes) {
        List<HealthCheck> checks = Stream.of(services, pipeline, NodeHealth.of(nodes))
                .flatMap(List::stream)
                .toList();
        if (nodes.stream().noneMatch(NodeHealth::serves)
                || pipeline.stream().anyMatch(check -> check.status() == HealthCheck.Status.DOWN)) {
            return new Health(HealthCheck.Status.DOWN, checks);
        }
        return new Health(
                checks.stream().allMatch(check -> check.status() == HealthCheck.Status.OK)
                        ? HealthCheck.Status.OK
                        : HealthCheck.Status.DEGRADED,
                checks);
    }
}
