package dev.sluice.system.recovery;

import static dev.sluice.launcher.process.Component.DOMAIN_SPAM;
import static dev.sluice.launcher.process.Component.EDGE;
import static dev.sluice.launcher.process.Component.PROJECTION;
import static dev.sluice.launcher.process.Component.SPAMASSASSIN;
import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Lanes;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The runbook's procedures, step by step. */
@Tag("faults")
@ResourceLock(Lanes.MAIL_HOST)
class RecoveryIT {
    private static final List<Component> OWNERS = List.of(TOLERANCE, DOMAIN_SPAM, SPAMASSASSIN);

    @AutoClose
    private static final Deployment SLUICE =
            Deployment.isolated("recovery").with(SPAMASSASSIN, Map.of("SLUICE_LOG_JSON", "true"));

    private final Caller admin = SLUICE.start(Component.values()).admin();
    private final Tenant tenant = Tenant.create(admin);

    @Test
    void afterKafkaIsLostNoNodeServesTheHalfFilledTopicAndRepublishingLosesNothing() throws IOException {
        admin.awaitLive(tenant.add("blacklist", "kept@shop.example"));
        admin.awaitLive(tenant.add("blacklist", "removed@shop.example"));
        // These reach Kafka and are lost with it, before the projection has read them.
        stop(List.of(PROJECTION));
        remove("removed@shop.example").expect(200);
        allow("added@shop.example");
        patiently().until(() -> OWNERS.stream().allMatch(owner -> unsent(owner) == 0));
        stop(OWNERS);
        loseKafka();

        assertThatThrownBy(() -> SLUICE.run(PROJECTION, "rebuild")).hasMessageContaining("Run republish");
        SLUICE.run(OWNERS, "republish");
        SLUICE.start(PROJECTION);
        eventually(() -> assertThat(SLUICE.topic(Topics.EFFECTIVE).records()).isNotEmpty());
        try (Running fresh = SLUICE.replica(EDGE, Map.of())) {
            fresh.child().start();
            eventually(() -> assertThat(fresh.log()).contains("from its start"));
            assertThat(Probes.isReady(fresh.port())).isFalse();
            assertThat(rules("kept", "removed", "added")).containsExactly("block_entry", "block_entry", "no_score");

            SLUICE.run(PROJECTION, "republish");

            fresh.start();
        }
        eventually(() -> assertThat(rules("kept", "removed", "added"))
                .containsExactly("block_entry", "no_score", "allow_entry"));
        SLUICE.start(Component.values());
        admin.awaitLive(tenant.add("blacklist", "later@shop.example"));
    }

    @Test
    void afterTheServicesAreRestoredTheEdgeFollowsTheirDatabases() {
        String ann = "/users/" + tenant.annId();
        tenant.setTolerance(ann, 100, 100);
        tenant.add("blacklist", "old@shop.example");
        stop(OWNERS);
        List<Backup> backups =
                OWNERS.stream().map(owner -> Backup.of(SLUICE.database(owner))).toList();
        SLUICE.start(Component.values());
        long lostId = tenant.addUser(Map.of("name", "lost"));
        Tenant lostTenant = Tenant.create(admin);
        admin.mailprotector("DELETE", "/users/" + tenant.bobId() + ".xml").expect(200);
        List<Reply> lost = List.of(
                tenant.setTolerance(ann, 900, 900),
                remove("old@shop.example"),
                tenant.add("blacklist", "new@shop.example"),
                allow("friend@shop.example"));
        lost.forEach(admin::awaitLive);

        stop(OWNERS);
        backups.forEach(Backup::restore);
        OWNERS.forEach(owner -> SLUICE.run(owner, "restored"));
        SLUICE.start(Component.values());

        eventually(() -> {
            assertThat(rules("old", "new", "friend")).containsExactly("block_entry", "no_score", "no_score");
            assertThat(SLUICE.edge()
                            .policy(tenant.ann())
                            .json()
                            .at("/threshold/min")
                            .asInt())
                    .isEqualTo(100);
            assertThat(SLUICE.topic(Topics.EFFECTIVE).latest())
                    .containsKey("mailbox:" + tenant.bob())
                    .doesNotContainKeys("mailbox:" + tenant.at("lost"), "domain:" + lostTenant.domain());
        });
        assertThat(tenant.addUser(Map.of("name", "lost"))).isGreaterThan(Math.max(lostId, lostTenant.bobId()));
        assertThat(Tenant.create(admin).accountId()).isGreaterThan(lostTenant.accountId());
        Reply next = admin.rackspace("POST", tenant.spam("rs", "bob", "blacklist") + "/x@shop.example")
                .expect(200);
        assertThat(ChangeId.parse(next.change()).version().generation())
                .isGreaterThan(ChangeId.parse(lost.get(2).change()).version().generation());
        admin.awaitLive(next);
    }

    @Test
    void afterTheProjectionIsRestoredItCatchesUpAndSendsNothingStale() {
        admin.awaitLive(tenant.add("blacklist", "old@shop.example"));
        stop(List.of(PROJECTION));
        Backup backup = Backup.of(SLUICE.database(PROJECTION));
        SLUICE.start(PROJECTION);
        admin.awaitLive(remove("old@shop.example"));
        Reply added = tenant.add("blacklist", "new@shop.example");
        admin.awaitLive(added);

        stop(List.of(PROJECTION));
        backup.restore();
        Queries.run(
                SLUICE.database(PROJECTION),
                "insert into outbox (topic, partition, key) values ('sluice.effective', 0, 'stale')");
        SLUICE.run(PROJECTION, "restored");
        SLUICE.start(PROJECTION);

        admin.awaitLive(added);
        assertThat(rules("old", "new")).containsExactly("no_score", "block_entry");
        assertThat(SLUICE.topic(Topics.EFFECTIVE).records())
                .noneMatch(record -> record.key().equals("stale"));
    }

    @Test
    void republishingRepairsARecordThatWasCorrupted() {
        Database database = SLUICE.database(SPAMASSASSIN);
        double letters = SLUICE.process(PROJECTION).metric("sluice_dead_letters_total");
        Queries.run(database, """
                create function corrupt() returns trigger language plpgsql
                    as 'begin new.value = left(new.value, 50); return new; end';
                create trigger corrupt before insert on outbox for each row execute function corrupt()
                """);
        allow("friend@shop.example");
        Queries.run(database, "drop function corrupt cascade");
        eventually(() -> assertThat(SLUICE.process(PROJECTION).metric("sluice_dead_letters_total"))
                .isGreaterThan(letters));
        assertThat(rules("friend")).doesNotContain("allow_entry");

        SLUICE.run(SPAMASSASSIN, "republish");

        eventually(() -> assertThat(rules("friend")).containsExactly("allow_entry"));
    }

    @Test
    void aServiceThatIsToldToStopFinishesTheWriteInHand() throws SQLException {
        Running service = SLUICE.process(SPAMASSASSIN);
        Database database = SLUICE.database(SPAMASSASSIN);
        CompletableFuture<Reply> write;
        try (Connection blocker = database.connect()) {
            blocker.setAutoCommit(false);
            blocker.createStatement().execute("lock table list_entry");
            write = CompletableFuture.supplyAsync(() -> allow("friend@shop.example"));
            patiently().until(() -> Queries.number(database, "select count(*) from pg_locks where not granted") > 0);
            service.child().signal("TERM");
            patiently().until(() -> !Probes.isReady(service.port()));
        }
        Reply answered = write.join();
        patiently().until(() -> !service.child().isAlive());
        service.start();
        admin.awaitLive(answered);
        assertThat(service.log().lines())
                .isNotEmpty()
                .allMatch(line -> Json.read(line, JsonNode.class).has("level"));
    }

    private Reply allow(String sender) {
        return admin.torne("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", sender))
                .expect(200);
    }

    private Reply remove(String sender) {
        return admin.rackspace("DELETE", tenant.spam("blacklist") + "/" + sender);
    }

    private List<String> rules(String... senders) {
        return List.of(senders).stream()
                .map(sender ->
                        SLUICE.edge().decide(Map.of("recipient", tenant.ann(), "sender", sender + "@shop.example")))
                .map(decision -> decision.at("/reason/rule").asText())
                .toList();
    }

    private static long unsent(Component service) {
        return Queries.number(SLUICE.database(service), "select count(*) from outbox");
    }

    private static void stop(List<Component> services) {
        services.forEach(service -> SLUICE.process(service).child().signal("TERM"));
        services.forEach(service -> SLUICE.process(service).stop());
    }

    private static void loseKafka() throws IOException {
        Child kafka = SLUICE.servers().process("kafka");
        kafka.kill();
        FileUtils.deleteDirectory(SLUICE.folder().resolve("kafka").toFile());
        kafka.start();
        kafka.awaitReady();
        SLUICE.servers().broker().createTopics();
    }
}
