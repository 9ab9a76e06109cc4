package dev.sluice.projection;

import static dev.sluice.launcher.process.Component.PROJECTION;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.Keys;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StuckLoopsIT {
    private static final Deployment SLUICE = Feed.SLUICE;

    @Test
    void aServiceWhoseRelayIsStuckExitsAndLosesNothing() throws SQLException {
        Feed.view();
        Running usual = SLUICE.process(PROJECTION);
        usual.stop();
        Domain domain = Feed.domain(Feed.id(), Tenant.unique() + ".example");
        Map<String, String> settings = Map.of("SLUICE_STUCK_AFTER", "8s", "SLUICE_LIMITS_WAIT_TIME", "1h");
        try (Running watched = SLUICE.replica(PROJECTION, settings).start();
                Connection blocker = SLUICE.database(PROJECTION).connect()) {
            Feed.view();
            blocker.setAutoCommit(false);
            blocker.createStatement().execute("lock table outbox");
            // The consumer would be stuck on the same lock, so the relay gets a start on it. An idle step takes 2.5
            // seconds.
            eventually(() -> assertThat(watched.metric("sluice_loop_step_seconds{loop=\"relay the outbox\""))
                    .isGreaterThan(4));
            Feed.send(Feed.put(domain));

            eventually(() -> assertThat(watched.child().isAlive()).isFalse());
            assertThat(watched.log())
                    .containsPattern("Exiting, to be restarted: .*relay the outbox=stuck")
                    .doesNotContain("poll inputs=stuck");
        } finally {
            usual.start();
        }
        assertThat(Feed.view()).containsKey(Keys.domain(domain.name()));
    }

    @Test
    void aRecordThatCannotBeStoredGoesToTheDeadLettersAlone() throws SQLException {
        Domain domain = Feed.domain(Feed.id(), Tenant.unique() + ".example");
        List<InputEvent> events = Stream.of("a", "b", "poison", "c", "d")
                .map(name -> Feed.put(domain.scope(), Feed.block(domain.scope(), name + "@" + domain.name())))
                .toList();
        try (Connection database = SLUICE.database(PROJECTION).connect()) {
            database.createStatement()
                    .execute("alter table entry add constraint unforeseen check (key not like '%poison@%')");
            Feed.send(events);

            assertThat(Feed.view().keySet())
                    .filteredOn(key -> key.endsWith("@" + domain.name()))
                    .map(key -> key.replaceAll(".*:|@.*", ""))
                    .containsExactly("a", "b", "c", "d");
            assertThat(SLUICE.topic(Topics.DEAD_LETTERS).latest().values())
                    .filteredOn(letter -> letter.contains(domain.name().value()))
                    .singleElement()
                    .asString()
                    .contains("poison@", "unforeseen");
            liveness(SLUICE.process(PROJECTION)).expect(200);
            database.createStatement().execute("alter table entry drop constraint unforeseen");
        }
        Feed.send(events);
        assertThat(Feed.view().keySet()).anyMatch(key -> key.endsWith("poison@" + domain.name()));
    }

    @Test
    void aDatabaseThatRefusesEveryRecordLosesNone() throws SQLException {
        Domain domain = Feed.domain(Feed.id(), Tenant.unique() + ".example");
        Running projection = SLUICE.process(PROJECTION);
        try (Connection database = SLUICE.database(PROJECTION).connect()) {
            database.createStatement().execute("alter table block rename to mislaid");
            try {
                Feed.send(Feed.put(domain));
                eventually(() -> assertThat(projection.log()).containsPattern("will keep trying: .*block"));
            } finally {
                database.createStatement().execute("alter table mislaid rename to block");
            }
        }

        assertThat(Feed.view()).containsKey(Keys.domain(domain.name()));
    }

    private static Reply liveness(Running service) {
        return Http.send("GET", service.url() + "/q/health/live", null, Map.of());
    }
}
