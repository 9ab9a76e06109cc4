package dev.sluice.edge;

import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.edge.follow.OldSnapshots;
import dev.sluice.events.Source;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.NodeProgress;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.Probes;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The node against a Kafka that it may lose. Each test starts from an empty topic and an empty folder. */
@Tag("slow")
class StandsAloneIT {
    @AutoClose
    private static final Deployment DEPLOYMENT = Deployment.isolated("stands-alone");

    private static final EntryRecord OLD = Records.block("@old.example");
    private static final EntryRecord NEW = Records.block("@new.example");

    @AutoClose
    private Running node = DEPLOYMENT.replica(Component.EDGE, Map.of("SLUICE_EDGE_SNAPSHOT_INTERVAL", "0s"));

    @BeforeEach
    void emptyTheTopic() throws Exception {
        try (Admin admin = Admin.create(DEPLOYMENT.servers().broker().clientSettings())) {
            admin.deleteTopics(List.of(Topics.EFFECTIVE)).all().get();
        }
        eventually(
                () -> assertThat(DEPLOYMENT.servers().broker().createTopics()).contains(Topics.EFFECTIVE));
    }

    @Test
    void halfAViewIsNeverServed() throws Exception {
        Records.publish(DEPLOYMENT, Records.domain(), OLD);
        startUnready();
        try (PolicyConnection connection = new PolicyConnection(node)) {
            assertThat(connection.ask("recipient=" + Records.ANN)).startsWith("action=DEFER_IF_PERMIT");
            assertThat(connection.ask("recipient=postmaster@example.com")).isEqualTo("action=DUNNO");
        }
        Records.publish(DEPLOYMENT, Records.complete(1));
        node.start();
        assertThat(blocked()).containsExactly("old");

        // The new topic grows past the node's position while it is not looking.
        node.pause();
        emptyTheTopic();
        Records.publish(DEPLOYMENT, Collections.nCopies(20, NEW).toArray(EffectiveRecord[]::new));
        node.resume();
        eventually(() -> assertThat(progress())
                .extracting(NodeProgress::generation, NodeProgress::position)
                .containsExactly(1L, 0L));
        assertThat(blocked()).containsExactly("old");
        Records.publish(DEPLOYMENT, Records.domain(), Records.complete(2));
        eventually(() -> assertThat(progress().hasPassed(2, 21)).isTrue());
        assertThat(blocked()).containsExactly("new");

        DEPLOYMENT
                .topic(Topics.EFFECTIVE)
                .send(List.of(new Topic.Entry(0, Keys.VIEW_COMPLETE, null), new Topic.Entry(0, NEW.key(), null)));
        eventually(() -> assertThat(node.metric("sluice_edge_rebuilds_total")).isEqualTo(3));
        assertThat(blocked()).containsExactly("new");
        Records.publish(DEPLOYMENT, OLD, Records.complete(3));
        eventually(() -> assertThat(blocked()).containsExactly("old"));
    }

    @Test
    void aNodeThatHasStoppedPollingExits() {
        // With no broker on that port, one step of the follower takes five seconds.
        try (Running stuck = DEPLOYMENT.replica(
                Component.EDGE,
                Map.of("KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + FreePorts.one(), "SLUICE_STUCK_AFTER", "1s"))) {
            stuck.child().start();

            eventually(() -> assertThat(stuck.child().isAlive()).isFalse());
            assertThat(stuck.log()).contains("Exiting, to be restarted");
        }
    }

    @Test
    void withKafkaDownItAnswersRestartsAndCatchesUpLater() throws IOException {
        Records.publish(DEPLOYMENT, Records.domain(), OLD, Records.complete(1));
        node.start();
        eventually(() -> assertThat(folder().resolve("snapshot")).exists());
        String id = Files.readString(folder().resolve("node-id"));
        Child kafka = DEPLOYMENT.servers().process("kafka");
        kafka.kill();
        try {
            eventually(() ->
                    assertThat(node.metric("sluice_edge_staleness_seconds")).isGreaterThan(3));
            Http.send("GET", node.url() + "/q/health/ready", null, Map.of()).expect(200);
            node.kill();
            node.start();
            assertThat(blocked()).containsExactly("old");
            assertThat(node.metric("sluice_edge_staleness_seconds")).isGreaterThan(3);
        } finally {
            kafka.start();
            kafka.awaitReady();
        }
        DEPLOYMENT.topic(Topics.EFFECTIVE).send(0, OLD.key(), null);
        eventually(() -> assertThat(blocked()).isEmpty());
        eventually(
                () -> assertThat(node.metric("sluice_edge_staleness_seconds")).isLessThan(3));
        assertThat(node.metric("sluice_edge_rebuilds_total")).isZero();
        assertThat(folder().resolve("node-id")).hasContent(id);
    }

    @Test
    void itSavesWhenItStopsAndRebuildsFromADamagedOrOutdatedSnapshot() throws IOException {
        node = DEPLOYMENT.replica(Component.EDGE, Map.of("SLUICE_EDGE_SNAPSHOT_INTERVAL", "1h"));
        Records.publish(DEPLOYMENT, Records.domain(), OLD, Records.complete(1));
        node.start();
        Records.publish(DEPLOYMENT, NEW);
        eventually(() -> assertThat(blocked()).containsExactly("old", "new"));
        node.stop();
        Path snapshot = folder().resolve("snapshot");
        String saved = Files.readString(snapshot, ISO_8859_1);
        assertThat(saved).contains("@new.example");

        Files.writeString(snapshot, saved.replace("@new.example", "@now.example"), ISO_8859_1);
        node.start();
        assertThat(blocked()).containsExactly("old", "new");
        assertThat(node.log()).contains("its checksum is wrong");
        node.stop();

        // The snapshot has an entry that the topic says nothing of, as after a tombstone was dropped.
        OldSnapshots.backdate(snapshot, Duration.ofDays(8), Records.block("@gone.example"));
        node.start();
        eventually(() -> assertThat(blocked()).containsExactly("old", "new"));
        assertThat(node.log()).contains("may have dropped deletes");
    }

    @Test
    void aNodeThatFillsItsHeapKeepsItsViewAndGoesOnFromThereWithALargerOne() throws IOException {
        Records.publish(DEPLOYMENT, Records.domain(), OLD, Records.complete(1));
        Running small = withHeap("48m");
        try (small) {
            small.start();
            assertThat(node.metric("sluice_edge_heap_ratio")).isLessThan(0.8);
            long end = 3 + publishLongEntries(160_000);
            Records.publish(DEPLOYMENT, NEW);
            eventually(() -> assertThat(node.metric("sluice_edge_heap_full")).isOne());
            assertThat(blocked()).containsExactly("old");
            assertThat(node.metric("sluice_edge_heap_ratio")).isGreaterThan(0.8);
            eventually(() -> assertThat(progress().position()).isBetween(1000L, end - 1));
            eventually(() ->
                    assertThat(node.metric("sluice_edge_staleness_seconds")).isGreaterThan(2));
            Http.send("GET", node.url() + "/q/health", null, Map.of()).expect(200);

            small.stop();
            small.start();
            eventually(() -> assertThat(node.metric("sluice_edge_heap_full")).isOne());
            assertThat(blocked()).containsExactly("old");
            assertThat(node.metric("sluice_edge_rebuilds_total")).isZero();
        }

        node.start();
        eventually(() -> assertThat(blocked()).containsExactly("old", "new"));
        assertThat(node.metric("sluice_edge_rebuilds_total")).isZero();
        assertThat(node.metric("sluice_edge_records")).isEqualTo(160_003);
        node.stop();

        // Neither the snapshot nor the topic fits now. The node says so, and neither dies nor serves a part.
        try (small) {
            small.child().start();
            Eventually.patiently()
                    .ignoreExceptions()
                    .untilAsserted(() ->
                            assertThat(node.metric("sluice_edge_heap_full")).isOne());
            assertThat(small.log()).contains("does not fit in the heap", "larger -Xmx");
            assertThat(node.metric("sluice_edge_rebuilds_total")).isOne();
            Http.send("GET", node.url() + "/q/health/live", null, Map.of()).expect(200);
            new Edge(node.url(), Deployment.EDGE_TOKEN).policy(Records.ANN).expect(503);
        }
    }

    /** The same node, on its ports and folder, with another heap. */
    private Running withHeap(String heap) {
        List<String> command = new Installation(Deployment.ROOT)
                .command(Component.EDGE).stream()
                        .map(word -> word.startsWith("-Xmx") ? "-Xmx" + heap : word)
                        .filter(word -> !word.startsWith("-Xmn"))
                        .toList();
        Child.Program program =
                new Child.Program(command, node.environment(), () -> {}, () -> Probes.isReady(node.port()));
        return new Running(new Child("small-heap", DEPLOYMENT.folder(), program), node.port(), node.environment());
    }

    /** As a tenant would who fills one mailbox's list after another. */
    private static int publishLongEntries(int count) {
        String domain = "@" + ("d".repeat(60) + ".").repeat(3) + "example";
        for (int from = 0; from < count; from += 20_000) {
            Records.publish(
                    DEPLOYMENT,
                    IntStream.range(from, from + 20_000)
                            .mapToObj(n -> {
                                String address = "%060d".formatted(n) + domain;
                                return new EntryRecord(
                                        1,
                                        Source.DOMAIN_SPAM,
                                        Scope.mailbox(100 + n / 2000),
                                        Kind.BLOCK,
                                        Pattern.ofCanonical(address),
                                        address,
                                        null,
                                        false);
                            })
                            .toArray(EffectiveRecord[]::new));
        }
        return count;
    }

    private void startUnready() {
        node.child().start();
        Eventually.patiently()
                .ignoreExceptions()
                .untilAsserted(() ->
                        assertThat(node.metric("sluice_edge_rebuilds_total")).isEqualTo(1));
        Eventually.patiently()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(progress().generation()).isNull());
        Http.send("GET", node.url() + "/q/health/ready", null, Map.of()).expect(503);
        Http.send("GET", node.url() + "/q/health/live", null, Map.of()).expect(200);
        new Edge(node.url(), Deployment.EDGE_TOKEN).policy(Records.ANN).expect(503);
    }

    private List<String> blocked() {
        Edge edge = new Edge(node.url(), Deployment.EDGE_TOKEN);
        return Stream.of("old", "new", "gone")
                .filter(name -> edge.outcome(Map.of("recipient", Records.ANN, "sender", "a@" + name + ".example"))
                        .startsWith("spam"))
                .toList();
    }

    private NodeProgress progress() throws IOException {
        return Json.read(
                DEPLOYMENT
                        .topic(Topics.NODES)
                        .latest()
                        .get(Files.readString(folder().resolve("node-id")).strip()),
                NodeProgress.class);
    }

    private Path folder() {
        return Path.of(node.environment().get("SLUICE_EDGE_DATA"));
    }
}
