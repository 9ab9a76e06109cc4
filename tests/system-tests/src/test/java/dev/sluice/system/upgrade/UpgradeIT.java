package dev.sluice.system.upgrade;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Lanes;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ResourceLock(Lanes.MAIL_HOST)
class UpgradeIT {
    static final String UNDONE_SENDER = "ads@shop.example";

    static List<String> versions() {
        return List.of(Stored.ALL.toFile().list());
    }

    @ParameterizedTest
    @MethodSource("versions")
    void whatAnEarlierVersionStoredIsStillRead(String version) throws IOException {
        Stored stored = new Stored(Stored.ALL.resolve(version));
        Answers answers = Json.read(Files.readString(stored.folder().resolve(Answers.FILE)), Answers.class);
        try (Deployment sluice = Deployment.isolated("upgrade-" + version)) {
            Component.services().forEach(service -> sluice.with(service, Map.of("SLUICE_HISTORY_RETENTION", "36500d")));
            Caller admin = sluice.admin();

            // The topics are still empty, so these answers can come only from the snapshot.
            stored.loadNode(Stored.withQuarantine(sluice));
            assertDecides(answers, sluice.start(Component.EDGE).edge()::decide);

            stored.loadServers(sluice);
            sluice.start(Component.values());
            assertReads(answers, admin);
            assertCountedAgainstQuotas(sluice);
            eventually(() -> assertThat(Stored.nodeFolder(sluice).resolve("held"))
                    .as("the node hands in what it held")
                    .isEmptyDirectory());
            assertDecides(
                    answers,
                    mail -> admin.api("POST", "/explain", mail).expect(200).json());
            eventually(() -> assertThat(sluice.process(Component.EDGE).log()).contains("Serving"));
            assertDecides(answers, sluice.edge()::decide);

            // A rebuild has only the stored input topics to go by.
            // They were loaded under new ids, which it would refuse.
            Queries.run(sluice.database(Component.PROJECTION), "update view_state set topic_id = null");
            sluice.run(Component.PROJECTION, "rebuild");
            assertReads(answers, admin);

            Map<String, Object> real = new HashMap<>(answers.decisions().get(0).mail());
            real.put("message", Map.of("subject", "after the upgrade"));
            sluice.edge().decide(real);
            eventually(() -> assertThat(admin.api("GET", "/messages").text()).contains("after the upgrade"));

            Caller stillValid = admin.withKey(answers.key());
            admin.awaitLive(stillValid
                    .api("POST", "/changes/" + answers.undoable() + "/undo")
                    .expect(200));
            for (Answers.Decided decided : answers.decisions()) {
                JsonNode now = sluice.edge().decide(decided.mail());
                if (UNDONE_SENDER.equals(decided.mail().get("sender"))) {
                    assertThat(now.path("verdict").asText()).isEqualTo("clean");
                } else {
                    assertHolds(now, decided.decision());
                }
            }
            assertThat(sluice.process(Component.PROJECTION).metric("sluice_dead_letters_total"))
                    .isZero();
            assertThat(sluice.process(Component.EDGE).metric("sluice_edge_skipped_records_total"))
                    .isZero();
        }
    }

    private static void assertCountedAgainstQuotas(Deployment sluice) {
        Database lists = sluice.database(Component.DOMAIN_SPAM);
        assertThat(Queries.number(
                        lists, "select sum(entries) from lane_usage where account_id is not null or lane = 'provider'"))
                .isPositive()
                .isEqualTo(Queries.number(lists, "select count(*) from list_entry"));
        Database directory = sluice.database(Component.TOLERANCE);
        assertThat(Queries.number(directory, "select sum(mailboxes) from domain"))
                .isPositive()
                .isEqualTo(Queries.number(directory, "select count(*) from mailbox"));
    }

    private static void assertDecides(Answers answers, Function<Map<String, Object>, JsonNode> decide) {
        answers.decisions().forEach(decided -> assertHolds(decide.apply(decided.mail()), decided.decision()));
    }

    private static void assertReads(Answers answers, Caller admin) {
        answers.reads().forEach((path, body) -> {
            String now = admin.send("GET", path, null, Http.FORM).expect(200).text();
            if (body.startsWith("{")) {
                assertHolds(Json.read(now, JsonNode.class), Json.read(body, JsonNode.class));
            } else {
                assertThat(now).isEqualTo(body);
            }
        });
    }

    /** Equal, but for fields that were added since. */
    private static void assertHolds(JsonNode now, JsonNode then) {
        if (then.isObject()) {
            then.forEachEntry((field, value) -> assertHolds(now.path(field), value));
        } else if (then.isArray()) {
            assertThat(now).hasSameSizeAs(then);
            for (int index = 0; index < then.size(); index++) {
                assertHolds(now.get(index), then.get(index));
            }
        } else {
            assertThat(now).isEqualTo(then);
        }
    }
}
