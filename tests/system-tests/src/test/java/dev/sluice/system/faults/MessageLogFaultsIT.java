package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.Merge;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A node decides mail while the log's service, Kafka and the node itself are killed and paused. */
@Tag("faults")
@ResourceLock(Lanes.MAIL_HOST)
class MessageLogFaultsIT {
    private static final Domain HOSTED = new Domain(1, 1, DomainName.parse("hosted.example"), null);

    @AutoClose
    private final Deployment sluice = Deployment.isolated("log-faults")
            .with(Component.EDGE, Map.of("SLUICE_EDGE_LOG_SUBJECTS", "false", "SLUICE_EDGE_SNAPSHOT_INTERVAL", "1s"));

    private final Running node = sluice.process(Component.EDGE);
    private final Running trace = sluice.process(Component.TRACE);
    private final Child kafka = sluice.servers().process("kafka");
    private final MessageStream mail = new MessageStream(sluice.edge(), "ann@" + HOSTED.name());

    @Test
    void noRecordIsStoredTwiceOrLostButInTheLastSecondBeforeACrashAndNoMessageWaits() throws Exception {
        startWithoutTheTopic();
        try (mail) {
            mail.start();
            eventually(() -> assertThat(node.metric("sluice_edge_log_failing")).isOne());
            mail.awaitAnswers(300);
            assertThat(node.log().lines().filter(line -> line.contains(Topics.DECISIONS)))
                    .hasSize(1);
            sluice.servers().broker().createTopics();
            catchesUp();

            survives(trace::kill, trace::start);
            survives(trace::pause, trace::resume);
            survives(() -> kafka.signal("STOP"), () -> kafka.signal("CONT"));
            // The node is frozen in the middle of a send, which Kafka answers meanwhile.
            kafka.signal("STOP");
            eventually(() ->
                    assertThat(node.metric("sluice_edge_log_unsent_bytes")).isGreaterThan(50_000));
            node.pause();
            kafka.signal("CONT");
            kafka.awaitReady();
            node.resume();
            catchesUp();

            // With Kafka gone, only the node's disk can save the records.
            kafka.kill();
            mail.awaitAnswers(200);
            mail.endWith(node::stop);
            node.start();
            mail.start();
            mail.awaitAnswers(400);
            Instant lastSecond = Instant.now().minusSeconds(1);
            mail.endWith(node::kill);
            assertThat(mail.answered().values().removeIf(lastSecond::isBefore)).isTrue();
            node.start();
            mail.start();
            kafka.start();
            kafka.awaitReady();
            catchesUp();
        }

        eventually(() -> assertThat(node.metric("sluice_edge_log_unsent_bytes")).isZero());
        catchesUp(Set.copyOf(mail.answered().keySet()));
        assertThat(column("select queue_id from message")).doesNotHaveDuplicates();
        assertThat(column("select subject from message where subject is not null"))
                .isEmpty();
        eventually(() -> assertThat(column("select sum(clean) from total where scope = 'provider'"))
                .isEqualTo(column("select count(*) from message")));
        System.out.printf(
                "The log has all %d answered messages that it must have, each once%n",
                mail.answered().size());
    }

    private void startWithoutTheTopic() throws Exception {
        try (Admin admin = Admin.create(sluice.servers().broker().clientSettings())) {
            admin.deleteTopics(List.of(Topics.DECISIONS)).all().get();
        }
        sluice.topic(Topics.EFFECTIVE)
                .send(Stream.of(Merge.domain(HOSTED, List.of()), new ViewComplete(1, 1))
                        .map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                        .toList());
        sluice.start(Component.EDGE, Component.TRACE);
    }

    private void survives(Runnable fault, Runnable repair) {
        fault.run();
        mail.awaitAnswers(300);
        repair.run();
        catchesUp();
    }

    private void catchesUp() {
        mail.awaitAnswers(20);
        catchesUp(Set.copyOf(mail.answered().keySet()));
    }

    private void catchesUp(Set<String> answered) {
        patiently().pollInterval(Duration.ofMillis(500)).untilAsserted(() -> {
            Set<String> missing = new HashSet<>(answered);
            column("select queue_id from message").forEach(missing::remove);
            assertThat(missing).isEmpty();
        });
    }

    private List<String> column(String query) {
        return Queries.run(sluice.database(Component.TRACE), query);
    }
}
