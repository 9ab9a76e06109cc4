package dev.sluice.system.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.system.benchmark.data.Corpus;
import dev.sluice.system.benchmark.data.Inventor;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Rounds;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** What the size of its view costs a node. The records are written straight to the effective topic, and no service runs. */
final class Sizes implements AutoCloseable {
    /** Two JVMs with the same data can differ by a tenth for as long as they run, so one pair says little. */
    private static final int PAIRS = 5;

    private static final int ROUNDS = 15;
    private static final int QUERIES = 60_000;
    private static final int DOMAINS_FOR_A_MILLION = 10_000;
    /** This variable wins over the flags on the command line. */
    private static final Map<String, String> LARGE_HEAP = Map.of("_JAVA_OPTIONS", "-Xmx1536m");

    private final Deployment deployment = Deployment.isolated("benchmark-sizes");
    private final Inventor inventor = new Inventor(Corpus.read(), 1);
    private final KafkaProducer<String, String> producer;
    private long entries;
    private long records;

    private record Size(String name, List<Query> queries, Path snapshot) {}

    private record Pair(double small, double large, double ratio) {}

    private Sizes() throws IOException {
        Map<String, Object> settings = deployment.servers().broker().clientSettings();
        settings.putAll(Map.of("compression.type", "lz4", "batch.size", 256 * 1024, "linger.ms", 100));
        producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    }

    static void measure(int millions, Report report) throws IOException {
        try (Sizes sizes = new Sizes()) {
            sizes.compare(millions, report);
        }
    }

    private void compare(int millions, Report report) throws IOException {
        send(new ViewComplete(EffectiveRecord.SCHEMA, 1));
        Size small = read(publish(Tenants.invent(inventor, "a", 10), QUERIES), report);
        List<Query> queries = new ArrayList<>();
        for (int million = 0; million < millions; million++) {
            int domains = DOMAINS_FOR_A_MILLION - (million == 0 ? 10 : 0);
            queries.addAll(publish(Tenants.invent(inventor, "m" + million + "-", domains), QUERIES));
        }
        Collections.shuffle(queries, new Random(1));
        Size large = read(queries, report);

        List<Pair> pairs = new ArrayList<>();
        while (pairs.size() < PAIRS) {
            pairs.add(takeTurns(small, large));
        }
        List<Double> ratios = pairs.stream().map(Pair::ratio).toList();
        report.atLeast(
                "Policy port at %s, against %s".formatted(large.name(), small.name()),
                Report.median(ratios),
                0.85,
                "×",
                Report.detail(
                        "%s and %s a second; %s pairs of nodes gave %s to %s",
                        Report.median(pairs.stream().map(Pair::large).toList()),
                        Report.median(pairs.stream().map(Pair::small).toList()),
                        PAIRS,
                        Collections.min(ratios),
                        Collections.max(ratios)));
    }

    /** Gives queries about these tenants. */
    private List<Query> publish(Tenants tenants, int queries) {
        tenants.forEachRecord(records, this::send);
        producer.flush();
        records += tenants.records();
        entries += tenants.entries();
        return tenants.queries(inventor, queries);
    }

    private void send(EffectiveRecord record) {
        producer.send(new ProducerRecord<>(Topics.EFFECTIVE, record.key(), Json.write(record)));
    }

    /** A view that was read from the topic has spare room, and so takes more heap than one from a snapshot. */
    private Size read(List<Query> queries, Report report) throws IOException {
        String name = Report.number(entries) + " entries";
        try (Node node = Node.in(deployment, Optional.empty(), false, LARGE_HEAP)) {
            double seconds = node.start(Stage.blocked(queries));
            assertThat(node.records()).isEqualTo(records);
            node.awaitSnapshot();
            double heap = Memory.liveHeap(node.process().child());
            double resident = Memory.resident(node.process().child());
            node.process().stop();
            report.row(
                    "An edge node that reads the topic | First answer, s | Live heap, MB | Resident, MB | Snapshot, MB",
                    name,
                    seconds,
                    heap,
                    resident,
                    Files.size(node.snapshot()) / 1e6);
            if (entries >= 1_000_000) {
                report.atMost(
                        "Edge node's live heap for each entry, at " + name,
                        heap * 1e6 / entries,
                        64,
                        " bytes",
                        Report.detail("%s MB in all, with the directory and the node's own", heap));
            }
            return new Size(name, queries, node.snapshot());
        }
    }

    private Pair takeTurns(Size small, Size large) throws IOException {
        try (Node smallNode = Node.in(deployment, Optional.of(small.snapshot()), false, LARGE_HEAP);
                Node largeNode = Node.in(deployment, Optional.of(large.snapshot()), false, LARGE_HEAP)) {
            Target few = start(smallNode, small);
            Target many = start(largeNode, large);
            Rounds rounds = new Rounds(ROUNDS, List.of(few, many));
            return new Pair(
                    rounds.of(few, Generator.Reading::perSecond).median(),
                    rounds.of(many, Generator.Reading::perSecond).median(),
                    rounds.ratio(many, few).median());
        }
    }

    private static Target start(Node node, Size size) throws IOException {
        node.start(Stage.blocked(size.queries()));
        return node.policy("A node with " + size.name(), size.queries());
    }

    @Override
    public void close() {
        producer.close();
        deployment.close();
    }
}
