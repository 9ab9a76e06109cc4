package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Component;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.HeldRequest;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The faults that unauthenticated clients and another tenant cause. The clients must not notice them. */
final class Neighbours {
    private static final int UPLOADS = 400;
    private static final String UPLOAD = " ".repeat(1_000_000);
    /** Enough for a change to wait in the projection's backlog. */
    private static final int IMPORTED = 2_500;

    private final Cluster cluster;
    private final Load load;

    Neighbours(Cluster cluster, Load load) {
        this.cluster = cluster;
        this.load = load;
    }

    void stallUploads() {
        Running tolerance = cluster.replica(Component.TOLERANCE, 0);
        Running edge = cluster.replica(Component.EDGE, 0);
        List<HeldRequest> stalled = new ArrayList<>();
        int before = load.attempts().size();
        try {
            for (int count = 0; count < UPLOADS; count++) {
                stallUnlessRefused(stalled, tolerance, "PUT /users/1.xml");
                stallUnlessRefused(stalled, edge, "POST /v1/decisions");
            }
            load.awaitAcknowledged(5);
            assertAllAcknowledgedSince(before);
        } finally {
            stalled.forEach(Neighbours::hangUp);
        }
    }

    /** A replica of the projection dies while an import is in the backlog. Both imports must still arrive whole. */
    void importMuch(int replica) {
        int before = load.attempts().size();
        Tenant tenant = Tenant.create(cluster.caller(0));
        Reply entries = upload(
                "/lists/domain:" + tenant.domain() + "/import?kind=block", "pattern", n -> "s" + n + "@spam.example");
        Running projection = cluster.replica(Component.PROJECTION, replica);
        patiently()
                .pollInterval(Duration.ofMillis(5))
                .until(() -> hasBacklog() || blockEntries(cluster.edge(0), tenant) == IMPORTED);
        projection.kill();
        Reply mailboxes = upload("/directory/import", "address", n -> tenant.at("m" + n));
        load.gently(projection::start);

        eventually(() -> cluster.caller(0).awaitLive(entries));
        eventually(() -> cluster.caller(0).awaitLive(mailboxes));
        for (Edge edge : List.of(cluster.edge(0), cluster.edge(1))) {
            assertThat(blockEntries(edge, tenant)).isEqualTo(IMPORTED);
            for (int n = 0; n < IMPORTED; n += 49) {
                String mailbox = tenant.at("m" + n);
                assertThat(edge.policy(tenant.at("m" + n + "+tag"))
                                .json()
                                .path("recipient")
                                .asText())
                        .isEqualTo(mailbox);
                assertThat(edge.outcome(Map.of("recipient", mailbox, "sender", "s" + n + "@spam.example")))
                        .isEqualTo("spam block_entry");
            }
        }
        assertAllAcknowledgedSince(before);
    }

    private Reply upload(String path, String header, IntFunction<String> row) {
        String file = IntStream.range(0, IMPORTED).mapToObj(row).collect(joining("\n", header + "\n", "\n"));
        return cluster.caller(0)
                .send("POST", "/api/v1" + path, file, "text/csv")
                .expect(200);
    }

    private boolean hasBacklog() {
        return Queries.number(cluster.deployment.database(Component.PROJECTION), "select count(*) from backlog") > 0;
    }

    private static int blockEntries(Edge edge, Tenant tenant) {
        return edge.policy(tenant.ann()).json().at("/lists/0/block").asInt();
    }

    private void assertAllAcknowledgedSince(int attempt) {
        List<Load.Attempt> made = load.attempts().stream().skip(attempt).toList();
        List<String> refusals = made.stream()
                .filter(each -> each.answer() == Cell.Answer.UNAVAILABLE)
                .map(each -> each.cell().lastRefusal() + " after " + each.took())
                .toList();
        assertThat(made)
                .map(Load.Attempt::answer)
                .as("the other tenants' writes, with the refusals %s", refusals)
                .containsOnly(Cell.Answer.ACKNOWLEDGED);
    }

    private static void stallUnlessRefused(List<HeldRequest> stalled, Running process, String line) {
        try {
            stalled.add(new HeldRequest(process, line, null, UPLOAD));
        } catch (IOException hungUpOn) {
            assertThat(process.child().isAlive()).isTrue();
        }
    }

    private static void hangUp(HeldRequest request) {
        try {
            request.close();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
