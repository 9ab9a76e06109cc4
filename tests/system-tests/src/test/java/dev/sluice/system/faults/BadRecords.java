package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Topic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Writes old records again, out of order, and records that are corrupt or from a newer schema, under keys in use. */
final class BadRecords {
    /** JSON ignores it, and the checks know by it which records Sluice did not write. */
    private static final String MARK = "\t";

    private static final String FUTURE_KEY = "future:record";
    private static final int EACH = 5;

    private BadRecords() {}

    static boolean isInjected(ConsumerRecord<String, String> record) {
        return record.value() != null && record.value().endsWith(MARK);
    }

    static void inject(Cluster cluster, Random random) {
        double letters = total(cluster, Component.PROJECTION, "sluice_dead_letters_total");
        double skipped = total(cluster, Component.EDGE, "sluice_edge_skipped_records_total");
        int unreadable = 0;
        for (String name : Topics.INPUTS) {
            Topic topic = cluster.deployment.topic(name);
            List<Topic.Entry> old = sample(topic, 100, random);
            topic.send(old);
            unreadable += spoil(topic, old);
        }
        Topic effective = cluster.deployment.topic(Topics.EFFECTIVE);
        List<Topic.Entry> halves =
                sample(effective, EACH, random).stream().map(BadRecords::half).toList();
        effective.send(halves);
        effective.send(List.of(new Topic.Entry(0, FUTURE_KEY, "{\"schema\":99}" + MARK)));
        double expected = letters + unreadable;
        eventually(() -> assertThat(total(cluster, Component.PROJECTION, "sluice_dead_letters_total"))
                .isGreaterThanOrEqualTo(expected));
        eventually(() -> assertThat(total(cluster, Component.EDGE, "sluice_edge_skipped_records_total"))
                .isGreaterThanOrEqualTo(skipped + 2 * (halves.size() + 1)));
        // A node that is too old for a record vouches for no change, until that record is gone.
        eventually(
                () -> assertThat(cluster.caller(0).api("GET", "/nodes").json().findValuesAsText("state"))
                        .containsExactly("behind", "behind"));
        effective.send(List.of(new Topic.Entry(0, FUTURE_KEY, null)));
    }

    private static Topic.Entry half(Topic.Entry good) {
        return new Topic.Entry(
                good.partition(),
                good.key(),
                good.value().substring(0, good.value().length() / 2) + MARK);
    }

    private static List<Topic.Entry> sample(Topic topic, int size, Random random) {
        List<ConsumerRecord<String, String>> records = new ArrayList<>(topic.records());
        Collections.shuffle(records, random);
        return records.stream()
                .filter(record -> record.value() != null && !isInjected(record))
                .limit(size)
                .map(record -> new Topic.Entry(record.partition(), record.key(), record.value() + MARK))
                .toList();
    }

    private static int spoil(Topic topic, List<Topic.Entry> sample) {
        List<Topic.Entry> bad = new ArrayList<>();
        for (Topic.Entry good : sample.subList(0, Math.min(EACH, sample.size()))) {
            String value = good.value();
            bad.add(half(good));
            bad.add(new Topic.Entry(good.partition(), good.key(), value.replace("\"schema\":1", "\"schema\":99")));
        }
        topic.send(bad);
        return bad.size();
    }

    private static double total(Cluster cluster, Component component, String metric) {
        return cluster.replica(component, 0).metric(metric)
                + cluster.replica(component, 1).metric(metric);
    }
}
