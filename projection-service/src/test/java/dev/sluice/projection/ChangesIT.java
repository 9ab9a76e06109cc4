package dev.sluice.projection;

import static dev.sluice.projection.Feed.SLUICE;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.effective.NodeProgress;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** History and liveness. The edge nodes are played by the test, so that it can hold one back. */
@QuarkusTest
class ChangesIT {
    private final Caller admin = SLUICE.admin();
    private final Tenant tenant = Tenant.create(admin);
    private final Place place = Place.domain(tenant.accountId(), tenant.domainId());
    private final String history = "/changes?scope=domain:" + tenant.domain();

    @Test
    void aChangeIsLiveOnlyWhenEveryRunningNodeHasPassedIt() {
        List<InputEvent> change = bulk(place, 3, Instant.now());
        Feed.send(change);
        long generation =
                Feed.read(Feed.view(), Keys.VIEW_COMPLETE, ViewComplete.class).generation();
        List<ConsumerRecord<String, String>> records =
                SLUICE.topic(Topics.EFFECTIVE).records();
        long last = records.stream()
                .filter(record -> record.key().contains(":" + place.scope() + ":"))
                .mapToLong(ConsumerRecord::offset)
                .max()
                .orElseThrow();
        long end = records.get(records.size() - 1).offset() + 1;
        assertThat(status(change, 0).path("live").asBoolean())
                .as("with no node")
                .isFalse();

        report("ahead", Instant.now(), generation, end);
        report("long-gone", Instant.now().minus(Duration.ofHours(1)), generation, 0);
        report("slow", Instant.now().minusSeconds(120), generation, last);
        eventually(() -> assertThat(states()).containsExactly("current", "silent", "behind"));
        assertThat(status(change, 0).findValuesAsText("live")).containsExactly("false", "true", "false", "false");

        report("slow", Instant.now(), null, end);
        eventually(() -> assertThat(states()).endsWith("not_ready"));
        report("slow", Instant.now(), generation - 1, end);
        eventually(() -> assertThat(states()).endsWith("behind"));
        assertThat(status(change, 0).path("live").asBoolean())
                .as("in another generation")
                .isFalse();

        report("slow", Instant.now(), generation, end);
        assertThat(status(change, 60).path("live").asBoolean()).isTrue();
    }

    @Test
    void aChangeIsPublishedOnlyWithItsLastEventAndItsMailbox() {
        Mailbox added = Feed.mailbox(
                new Domain(tenant.domainId(), 1, Feed.domain(1, tenant.domain()).name(), null), "new", null);
        List<InputEvent> forMailbox =
                bulk(new Place(tenant.accountId(), tenant.domainId(), null, added.id()), 1, Instant.now());
        List<InputEvent> inTwoHalves = bulk(place, 2, Instant.now());
        Feed.send(forMailbox.get(0), inTwoHalves.get(0));
        Feed.view();
        assertThat(List.of(forMailbox, inTwoHalves)).noneMatch(this::isPublished);

        Feed.send(Feed.put(added), inTwoHalves.get(1));
        eventually(() -> assertThat(List.of(forMailbox, inTwoHalves)).allMatch(this::isPublished));
    }

    @Test
    void whatAReplicaOfTheFirstReleaseRecordsIsUnderstood() throws SQLException {
        try (Connection database = SLUICE.database(Component.PROJECTION).connect();
                Statement statement = database.createStatement()) {
            database.setAutoCommit(false);
            statement.execute("""
                    insert into change (id, millis, count, edits, parts, ended, batch)
                    values ('old', 0, 1, '{}', 3, (1 << 5)::bit(32), 0)""");
            ResultSet ended = statement.executeQuery("""
                    update change set ended = ended | ((1 << 12) | (1 << 23))::bit(32) where id = 'old'
                    returning ended_in""");
            ended.next();
            assertThat((String[]) ended.getArray(1).getArray())
                    .containsExactlyInAnyOrder(
                            Topics.DIRECTORY + ":5", Topics.DOMAIN_SPAM + ":0", Topics.SPAMASSASSIN + ":5");
            database.rollback();
        }
    }

    @Test
    void aBulkEditIsOneRowWhichRepeatsAndARebuildLeaveAsItIs() {
        List<InputEvent> change = bulk(place, 2500, Instant.now());
        Feed.send(change.subList(0, 1500));
        Feed.send(change);
        Feed.send(change);
        Feed.view();
        JsonNode before = admin.api("GET", history).expect(200).json();
        JsonNode newest = before.at("/changes/0");
        assertThat(newest.path("count").asInt()).isEqualTo(2500);
        assertThat(newest.path("after")).hasSize(100);
        assertThat(newest.path("key").asText()).isEqualTo("someKey");
        assertThat(newest.path("scope").asText()).isEqualTo("domain:" + tenant.domain());

        SLUICE.run(Component.PROJECTION, "rebuild");

        assertThat(admin.api("GET", history).json()).isEqualTo(before);
        assertThat(isPublished(change)).isTrue();
    }

    @Test
    void historyIsPagedNewestFirstAndEndsAtTheRetention() {
        List<String> newestFirst = new ArrayList<>();
        for (int min = 1; min <= 3; min++) {
            newestFirst.add(
                    0, tenant.setTolerance("/users/" + tenant.annId(), min, 500).change());
        }
        Feed.send(bulk(
                new Place(tenant.accountId(), tenant.domainId(), null, tenant.annId()),
                1,
                Instant.now().minus(Duration.ofDays(91))));
        Feed.view();
        String ofAnn = "/changes?limit=2&scope=mailbox:" + tenant.ann();
        eventually(() -> assertThat(ids(admin.api("GET", ofAnn))).isEqualTo(newestFirst.subList(0, 2)));

        JsonNode first = admin.api("GET", ofAnn).json();
        assertThat(first.at("/changes/0/before/0/tolerance/min").asInt()).isEqualTo(2);
        assertThat(first.at("/changes/0/after/0/tolerance/min").asInt()).isEqualTo(3);
        Reply second = admin.api("GET", ofAnn + "&after=" + first.path("next").asText());
        assertThat(ids(second)).startsWith(newestFirst.get(2)).noneMatch(id -> id.startsWith("domain-spam"));
        assertThat(second.json().path("next").isNull()).isTrue();
    }

    @Test
    void undoGoesToTheOwnerWithTheCallersKey() {
        String ann = "/users/" + tenant.annId();
        String first = tenant.setTolerance(ann, 100, 200).change();
        String second = tenant.setTolerance(ann, 300, 400).change();
        admin.api("POST", "/changes/" + first + "/undo").expect(409);
        admin.newKey("domain:" + tenant.domain(), "read")
                .api("POST", "/changes/" + second + "/undo")
                .expect(403);

        Caller writer = admin.newKey("domain:" + tenant.domain(), "write");
        String undo =
                writer.api("POST", "/changes/" + second + "/undo").expect(200).change();

        assertThat(admin.mailprotector("GET", ann + "/spam_tolerance.xml").xml("possible_spam_min_score"))
                .isEqualTo("100");
        eventually(() -> assertThat(ids(admin.api("GET", history))).startsWith(undo));
        assertThat(admin.api("GET", history).json().at("/changes/0/key").asText())
                .isEqualTo(writer.id());
        admin.api("POST", "/changes/domain-spam.1.1/undo").expect(503);
    }

    @Test
    void aMovedDomainLeavesItsHistoryAndUndoWithTheOldAccount() {
        String old = tenant.setTolerance("/users/" + tenant.annId(), 100, 200).change();
        String buyer = "account:" + Tenant.create(admin).accountId();
        String move = admin.mailprotector(
                        "POST", "/domains/" + tenant.domainId() + "/move.xml", buyer.replace(":", "_id="))
                .expect(200)
                .change();
        eventually(() -> assertThat(ids(admin.api("GET", history))).contains(old, move));

        for (String scope : List.of(buyer, "domain:" + tenant.domain(), "mailbox:" + tenant.ann())) {
            Caller newOwner = admin.newKey(scope, "admin");
            assertThat(ids(newOwner.api("GET", "/changes?scope=mailbox:" + tenant.ann())))
                    .isEmpty();
            newOwner.api("GET", "/changes/" + old).expect(403);
            newOwner.api("POST", "/changes/" + old + "/undo").expect(403);
        }
        assertThat(ids(admin.newKey("domain:" + tenant.domain(), "read").api("GET", history)))
                .containsExactly(move);
        Caller oldOwner = admin.newKey("account:" + tenant.accountId(), "admin");
        assertThat(ids(oldOwner.api("GET", "/changes"))).contains(old);
        oldOwner.api("POST", "/changes/" + old + "/undo").expect(403);
    }

    @ParameterizedTest
    @CsvSource({
        "/changes/42,not a change id",
        "/changes/tolerance.1.1?wait=soon,wait",
        "/changes/tolerance.1.1?wait=101,wait",
        "/changes?scope=planet:3,not a scope",
        "/changes?after=x,after",
        "/changes?limit=0,limit",
        "/policies/nobody,no @"
    })
    void badInputIsNamed(String path, String cause) {
        assertThat(admin.api("GET", path).expect(400).json().path("detail").asText())
                .contains(cause);
    }

    private static List<InputEvent> bulk(Place place, int size, Instant time) {
        Scope scope = place.scope();
        String host = Tenant.unique() + ".example";
        return Feed.change(
                place,
                time,
                IntStream.range(0, size)
                        .mapToObj(n -> Feed.block(scope, n + "@" + host))
                        .toList());
    }

    private JsonNode status(List<InputEvent> change, int wait) {
        return admin.api("GET", "/changes/" + change.get(0).change().id() + "?wait=" + wait)
                .expect(200)
                .json();
    }

    private boolean isPublished(List<InputEvent> change) {
        return status(change, 0).path("published").asBoolean();
    }

    private List<String> states() {
        return admin.api("GET", "/nodes").expect(200).json().findValuesAsText("state");
    }

    private static List<String> ids(Reply page) {
        return page.expect(200)
                .json()
                .path("changes")
                .valueStream()
                .map(row -> row.path("id").asText())
                .toList();
    }

    private static void report(String node, Instant time, Long generation, long position) {
        SLUICE.topic(Topics.NODES).send(0, node, Json.write(new NodeProgress(1, node, time, generation, position)));
    }
}
