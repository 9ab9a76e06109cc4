package dev.sluice.system.upgrade;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.launcher.process.Component.EDGE;
import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.launcher.process.Component.TRACE;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.gateway.Routes;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Upgrades a running earlier release, with old and new processes side by side at each step. It runs only when it is named, and
 * the property {@code upgrade.from} gives that release's built checkout.
 */
class MixedVersionsRun {
    private static final int IMPORTED = 3000;

    private final Path earlier = Path.of(System.getProperty("upgrade.from", "set-upgrade.from"));

    /** Release 0.1.0 has no message log, no bundles in its outbox and no discard rules. */
    private final boolean firstRelease = !Files.isDirectory(earlier.resolve(TRACE.module()));

    @AutoClose
    private final Deployment sluice = Deployment.isolated("mixed-versions");

    private final Map<Component, Running> old = new EnumMap<>(Component.class);
    private final Routes routes = Routes.shipped();
    private final Caller oldApis = new Caller(this::oldOwnerOf, Deployment.ADMIN_KEY);
    private final Caller newApis = sluice.admin();
    /** It must start before the migration: release 0.1.0 refuses a database that is ahead of it. */
    private final Running oldBehindNewKeys = sluice.replicaFrom(earlier, DOMAIN_SPAM, Map.of());

    private Tenant tenant;
    private List<Edge> nodes;

    @Test
    void everyNodeFollowsEveryServiceThroughARollingUpgrade() throws Exception {
        if (firstRelease) {
            deleteTheMessageLogsTopic();
        }
        startTheEarlierRelease();
        tenant = Tenant.create(oldApis);

        nodes = List.of(
                new Edge(old.get(EDGE).url(), Deployment.EDGE_TOKEN),
                sluice.start(EDGE).edge());
        assertReachesBothNodes(oldApis, "old-services");
        assertThat(sluice.edge()
                        .outcome(Map.of("recipient", tenant.ann(), "score", 1, "message", Map.of("subject", "early"))))
                .isEqualTo("clean score");

        // The old replicas hold the relays' locks, and their databases are migrated under them.
        sluice.servers().broker().createTopics();
        sluice.start(Component.values());
        assertReachesBothNodes(oldApis, "old-beside-new");
        assertReachesBothNodes(newApis, "new-beside-old");
        assertThat(old.get(DOMAIN_SPAM).log().contains("Invalid partition"))
                .as("its relay met a bundle that it cannot send")
                .isEqualTo(firstRelease);
        assertKeysAreCheckedAcrossVersions();

        oldServices().forEach(service -> old.get(service).stop());
        assertReachesBothNodes(newApis, "new-services");
        assertTheOldNodeIsSafeWithNewRules();
        eventually(() -> assertThat(newApis.api("GET", "/messages").text()).contains("early"));
        assertThat(old.get(EDGE).metric("sluice_edge_skipped_records_total")).isZero();
        assertThat(sluice.topic(Topics.DEAD_LETTERS).records()).isEmpty();
    }

    private void assertReachesBothNodes(Caller apis, String step) {
        String list = "/api/v1/lists/domain:" + tenant.domain();
        String file = IntStream.range(0, IMPORTED)
                .mapToObj(n -> "block," + n + "@" + step + ".example\n")
                .collect(Collectors.joining("", "kind,pattern\n", ""));
        Reply imported = apis.send("POST", list + "/import", file, "text/csv").expect(200);
        Reply removed = apis.rackspace("DELETE", tenant.spam("blacklist") + "/7@" + step + ".example")
                .expect(200);
        Reply allowed = apis.torne(
                        "setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", "8@" + step + ".example"))
                .expect(200);
        List.of(imported, removed, allowed).forEach(apis::awaitLive);
        for (Edge node : nodes) {
            eventually(() -> assertThat(List.of(0, 7, 8, IMPORTED - 1))
                    .map(n -> node.outcome(Map.of("recipient", tenant.ann(), "sender", n + "@" + step + ".example")))
                    .as(step)
                    .containsExactly("spam block_entry", "clean no_score", "clean allow_entry", "spam block_entry"));
        }
        assertThat(apis.send("GET", list + "/entries?search=1234@" + step, null, "text/plain")
                        .text())
                .contains("1234@" + step);
        assertThat(Queries.number(sluice.database(DOMAIN_SPAM), "select count(*) from outbox"))
                .isZero();
    }

    private void assertKeysAreCheckedAcrossVersions() {
        try (Running replica = sluice.replica(
                DOMAIN_SPAM, Map.of(TOLERANCE.urlVariable(), old.get(TOLERANCE).url()))) {
            Caller caller = newApis.at(replica.start().url());
            caller.rackspace("GET", tenant.spam("settings")).expect(200);
            caller.withKey(caller.key() + "x")
                    .api("GET", "/lists/provider/entries")
                    .expect(401);
        }
        newApis.at(oldBehindNewKeys.url())
                .rackspace("GET", tenant.spam("settings"))
                .expect(200);
        oldBehindNewKeys.stop();
    }

    /** It neither discards, allows nor holds for a rule that it does not know. */
    private void assertTheOldNodeIsSafeWithNewRules() {
        String scope = "domain:" + tenant.domain();
        newApis.awaitLive(newApis.api("PUT", "/discard/" + scope, Map.of("blocked", true)));
        newApis.awaitLive(newApis.api(
                "POST",
                "/lists/" + scope + "/entries",
                Map.of("kind", "allow", "pattern", "@bank.example", "verified", true)));
        Map<String, Object> blocked = Map.of("recipient", tenant.ann(), "sender", "0@new-services.example");
        Map<String, Object> vouched = Map.of("recipient", tenant.ann(), "sender", "a@bank.example", "spf", "pass");

        assertThat(nodes)
                .map(node -> node.decide(blocked).at("/action/type").asText())
                .containsExactly(firstRelease ? "to_folder" : "discard", "discard");
        assertThat(nodes)
                .map(node -> node.outcome(vouched))
                .containsExactly(firstRelease ? "clean no_score" : "clean allow_entry", "clean allow_entry");

        newApis.awaitLive(newApis.api("DELETE", "/discard/" + scope));
        newApis.awaitLive(newApis.api("PUT", "/attachment-rules/" + scope, Map.of("block", List.of("exe"))));
        newApis.awaitLive(newApis.api("PUT", "/quarantine-rules/" + scope, Map.of("spam", true)));
        assertThat(nodes)
                .map(node -> node.decide(blocked).at("/action/type").asText())
                .containsOnly("to_folder");
        assertThat(nodes)
                .map(node -> node.decide(blocked).path("hold").asBoolean())
                .containsExactly(false, true);
    }

    private List<Component> oldServices() {
        return firstRelease ? Component.publishers() : Component.services();
    }

    private void startTheEarlierRelease() {
        Map<String, String> urls = new HashMap<>();
        for (Component service : oldServices()) {
            old.put(service, sluice.replicaFrom(earlier, service, urls));
            urls.put(service.urlVariable(), old.get(service).url());
        }
        old.put(EDGE, sluice.replicaFrom(earlier, EDGE, Map.of()));
        old.values().forEach(process -> process.child().start());
        old.values().forEach(Running::start);
        oldBehindNewKeys.start();
    }

    private void deleteTheMessageLogsTopic() throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(sluice.servers().broker().clientSettings())) {
            admin.deleteTopics(List.of(Topics.DECISIONS)).all().get();
        }
    }

    private String oldOwnerOf(String path) {
        String module = routes.backendOf(path).orElseThrow();
        return Component.publishers().stream()
                .filter(service -> service.module().equals(module))
                .map(service -> old.get(service).url())
                .findFirst()
                .orElseThrow();
    }
}
