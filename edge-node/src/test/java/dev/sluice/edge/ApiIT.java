package dev.sluice.edge;

import static dev.sluice.testkit.Eventually.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.NodeProgress;
import dev.sluice.events.list.Kind;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Topic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApiIT {
    private static final Deployment DEPLOYMENT = Deployment.shared();
    private static final Running NODE = DEPLOYMENT.replica(Component.EDGE, Map.of("SLUICE_LOG_JSON", "true"));
    private static final Edge EDGE = new Edge(NODE.url(), Deployment.EDGE_TOKEN);

    @BeforeAll
    static void start() {
        Records.publish(
                DEPLOYMENT,
                Records.domain(),
                Records.mailbox(5, "ann"),
                Records.mailbox(6, "a/b+c"),
                Records.block("@shop.example"),
                Records.block("192.0.2.0/24"),
                Records.entry(Kind.ALLOW, "friend@shop.example", null),
                Records.verified("bank@shop.example", null),
                Records.complete(1));
        NODE.start();
    }

    @AfterAll
    static void stop() {
        NODE.stop();
    }

    @Test
    void aDecisionNamesItsEntryAndIsCounted() {
        assertThat(
                        post("\ufeff{\"recipient\":\"ann@example.com\",\"headerFrom\":\"Shop <ads@shop.example>\",\"sender\":null,\"later\":[{}]}")
                                .expect(200)
                                .text())
                .isEqualTo("""
            {"verdict":"spam","action":{"type":"to_folder"},"reason":{"rule":"block_entry","scope":"domain:example.com","source":"domain-spam","pattern":"@shop.example"},"mailbox":"ann@example.com"}""");
        assertThat(NODE.metric("sluice_edge_decisions_total{rule=\"block_entry\",verdict=\"spam\",via=\"http\""))
                .isPositive();
    }

    @Test
    void aScoreKeepsItsDigitsAndASenderNeedNotBeUtf8() {
        assertThat(post("{\"recipient\":\"ann@example.com\",\"score\":5.60000000000000000001}")
                        .json()
                        .path("verdict")
                        .asText())
                .isEqualTo("spam");
        assertThat(post("{\"recipient\":\"ann@example.com\",\"sender\":\"å@shop.example\"}".getBytes(ISO_8859_1))
                        .json()
                        .path("verdict")
                        .asText())
                .isEqualTo("spam");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ''                                                | JSON object
        {"recipient":                                     | not JSON
        {}                                                | recipient
        {"recipient":"ann"}                               | recipient
        {"recipient":["ann@example.com"]}                 | single value
        {"recipient":"ann@example.com","score":"NaN"}     | score
        {"recipient":"ann@example.com"} {}                | nothing after
        {"x":[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[       | limit of 32
        """)
    void badInputIsAProblemThatNamesTheCause(String body, String cause) {
        Reply reply = post(body).expect(400);
        assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(reply.json().path("detail").asText()).contains(cause);
    }

    @Test
    void aBodyInUtf16IsRead() {
        post("\ufeff{\"recipient\":\"ann@example.com\"}".getBytes(StandardCharsets.UTF_16LE))
                .expect(200);
    }

    @Test
    void aBodyOverTheLimitIsRefused() {
        assertThat(post(" ".repeat(2 << 20)).expect(413).text()).contains("1048576");
    }

    @Test
    void aPolicyIsFoundByAnyAddressThatLeadsToIt() {
        assertThat(EDGE.policy("A/B+C@example.com")
                        .expect(200)
                        .json()
                        .path("recipient")
                        .asText())
                .isEqualTo("a/b+c@example.com");
        assertThat(send("GET", "/v1/policies/ann+x@example.com", null)
                        .expect(200)
                        .json()
                        .path("recipient")
                        .asText())
                .isEqualTo(Records.ANN);
        EDGE.policy("ann@else.example").expect(404);
        send("DELETE", "/v1/policies/ann@example.com", null).expect(405);
        assertThat(send("GET", "/nothing", null)
                        .expect(404)
                        .json()
                        .path("status")
                        .asInt())
                .isEqualTo(404);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/v1/policies/ann@example.com",
                "/v1/decisions",
                "//v1/decisions",
                "/q/../v1/decisions",
                "/%761/decisions"
            })
    void everyRouteNeedsTheToken(String path) {
        Http.send("GET", NODE.url() + path, null, Map.of()).expect(401);
        Http.send("POST", NODE.url() + path, "{}", Map.of("Authorization", "Bearer " + Deployment.EDGE_TOKEN + "x"))
                .expect(401);
    }

    @Test
    void thePolicyPortRejectsBlockedMailAndNeverSaysOk() throws IOException {
        try (PolicyConnection connection = new PolicyConnection(NODE)) {
            String ann = "recipient=" + Records.ANN;
            String blocked = "sender=a=b@shop.example";
            assertThat(connection.ask(ann, blocked)).startsWith("action=REJECT 5.7.1 ");
            assertThat(connection.ask(ann, "sender=", "client_address=192.0.2.5"))
                    .startsWith("action=REJECT");
            assertThat(List.of(
                            connection.ask(ann),
                            connection.ask(ann, "sender=friend@shop.example"),
                            connection.ask(ann, "sender=bank@shop.example"),
                            connection.ask("recipient=Postmaster@example.com", blocked),
                            connection.ask(ann, blocked, "sasl_username=bob"),
                            connection.ask("recipient=ann@else.example", blocked)))
                    .containsOnly("action=DUNNO");
            assertThat(connection.ask(ann, "helo_name=" + "x".repeat(16 * 1024)))
                    .isNull();
        }
    }

    @Test
    void aRecordCountsBeforeItsCommitAndAnOlderOneSentAgainDoesNotUndoIt() throws Exception {
        EffectiveRecord deleted = Records.block("@deleted.example");
        try (var frozen = relay()) {
            frozen.send(versioned(deleted, 11));
            frozen.send(versioned(deleted.key(), null, 12));
            frozen.send(timed(versioned(Records.block("@uncommitted.example"), 13)));
            eventually(() -> assertThat(outcome("a@uncommitted.example")).isEqualTo("spam block_entry"));

            try (var successor = relay()) {
                assertThatThrownBy(() -> frozen.send(versioned(Records.block("@fenced.example"), 14))
                                .get())
                        .isInstanceOf(ExecutionException.class);
                long offset = successor.send(versioned(deleted, 11)).get().offset();
                successor.commitTransaction();
                eventually(() -> assertThat(progress().hasPassed(1, offset)).isTrue());
            }
        }
        assertThat(outcome("a@deleted.example")).isEqualTo("clean no_score");
        assertThat(outcome("a@fenced.example")).isEqualTo("clean no_score");
        assertThat(NODE.metric("sluice_edge_write_delay_seconds_count")).isEqualTo(1);

        try (Running building = DEPLOYMENT.replica(Component.EDGE, Map.of()).start()) {
            assertThat(new Edge(building.url(), Deployment.EDGE_TOKEN)
                            .outcome(Map.of("recipient", Records.ANN, "sender", "a@uncommitted.example")))
                    .as("a node that builds its view takes no aborted record")
                    .isEqualTo("clean no_score");
        }
    }

    @Test
    void aBadRecordStopsNothingAndDeletesNothing() {
        Topic topic = DEPLOYMENT.topic(Topics.EFFECTIVE);
        EntryRecord kept = Records.block("@kept.example");
        Records.publish(DEPLOYMENT, kept);
        topic.send(List.of(
                new Topic.Entry(0, kept.key(), "{\"type\":"),
                new Topic.Entry(0, kept.key(), Json.write(kept).replace("\"schema\":1", "\"schema\":2")),
                new Topic.Entry(0, "domain:example.com", "null"),
                new Topic.Entry(0, "entry:nonsense", null)));
        Records.publish(DEPLOYMENT, Records.block("@after.example"));
        eventually(() -> assertThat(outcome("a@after.example")).isEqualTo("spam block_entry"));
        assertThat(outcome("a@kept.example")).isEqualTo("spam block_entry");
        assertThat(NODE.metric("sluice_edge_skipped_records_total")).isEqualTo(4);
        assertThat(NODE.log()
                        .lines()
                        .map(line ->
                                Json.read(line, JsonNode.class).path("message").asText()))
                .anyMatch(message -> message.contains("schema version 2"));
        assertThat(NODE.log()).doesNotContain(Deployment.EDGE_TOKEN);

        // While it lacks a record of a newer schema, the node vouches for no change.
        eventually(() -> assertThat(progress().position()).isZero());
        Records.publish(DEPLOYMENT, kept);
        eventually(() -> assertThat(progress().position()).isPositive());
    }

    private static NodeProgress progress() throws IOException {
        String id = Files.readString(Path.of(NODE.environment().get("SLUICE_EDGE_DATA"), "node-id"))
                .strip();
        Map<String, String> reports = DEPLOYMENT.topic(Topics.NODES).latest();
        assertThat(reports).containsKey(id);
        return Json.read(reports.get(id), NodeProgress.class);
    }

    @Test
    void aNodeWithNoTokenOrAnothersFolderDoesNotStart() {
        assertThatThrownBy(() -> DEPLOYMENT
                        .replica(Component.EDGE, Map.of("SLUICE_EDGE_TOKEN", ""))
                        .start())
                .isInstanceOf(LaunchFailure.class)
                .hasMessageContaining("set SLUICE_EDGE_TOKEN");
        assertThatThrownBy(() -> DEPLOYMENT
                        .replica(
                                Component.EDGE,
                                Map.of("SLUICE_EDGE_DATA", NODE.environment().get("SLUICE_EDGE_DATA")))
                        .start())
                .hasMessageContaining("another edge node uses");
    }

    /** A producer in a transaction, which has fenced the one before. */
    private static KafkaProducer<String, String> relay() {
        Map<String, Object> settings = DEPLOYMENT.servers().broker().clientSettings();
        settings.put("transactional.id", "edge-test");
        var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
        producer.initTransactions();
        producer.beginTransaction();
        return producer;
    }

    private static ProducerRecord<String, String> versioned(EffectiveRecord record, long version) {
        return versioned(record.key(), Json.write(record), version);
    }

    private static ProducerRecord<String, String> versioned(String key, String value, long version) {
        var produced = new ProducerRecord<>(Topics.EFFECTIVE, key, value);
        produced.headers()
                .add(EffectiveRecord.VERSION_HEADER, Long.toString(version).getBytes(UTF_8));
        return produced;
    }

    private static ProducerRecord<String, String> timed(ProducerRecord<String, String> produced) {
        produced.headers()
                .add(
                        EffectiveRecord.WRITTEN_AT_HEADER,
                        Long.toString(System.currentTimeMillis()).getBytes(UTF_8));
        return produced;
    }

    private static String outcome(String sender) {
        return EDGE.outcome(Map.of("recipient", Records.ANN, "sender", sender));
    }

    private static Reply post(Object body) {
        return send("POST", "/v1/decisions", body);
    }

    private static Reply send(String method, String path, @Nullable Object body) {
        return Http.send(
                method,
                NODE.url() + path,
                body,
                Map.of("Authorization", "Bearer " + Deployment.EDGE_TOKEN, "Content-Type", Http.FORM));
    }
}
