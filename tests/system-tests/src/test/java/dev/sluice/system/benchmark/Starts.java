package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How an edge node's start and memory grow with the data, and how the native binary compares. */
final class Starts {
    private static final int TIMES = 5;

    private record Start(double seconds, double resident) {}

    private Starts() {}

    static void measure(Site site, Stage small, Stage tenth, Stage full, Report report) throws IOException {
        Start jvm = fromSnapshot(site, full, false, report);
        List<Double> fromTopic = new ArrayList<>(List.of(full.topicSeconds()));
        while (fromTopic.size() < TIMES) {
            try (Node node = site.node(Optional.empty(), false)) {
                fromTopic.add(node.start(full.blocked()));
                node.process().kill();
            }
        }
        double topic = Report.median(fromTopic);
        report.atMost("Edge node's live heap", full.heap(), 200, " MB", full.size());
        report.atMost(
                "Edge node ready from its snapshot, against from the topic",
                jvm.seconds() / topic,
                1.0 / 3,
                "×",
                Report.detail("%s s and %s s", jvm.seconds(), topic));
        growth(report, "load time through the pipeline", full.loadSeconds(), tenth.loadSeconds(), "s");
        growth(report, "edge node's start from the topic", topic, tenth.topicSeconds(), "s");
        growth(report, "edge node's live heap", full.heap(), tenth.heap(), "MB");
        if (Site.hasNativeEdge()) {
            double binaryFull = fromSnapshot(site, full, true, report).seconds();
            try (Node node = site.node(Optional.empty(), true)) {
                double binaryTopic = node.start(full.blocked());
                report.atMost(
                        "Native edge node ready from its snapshot, against from the topic",
                        binaryFull / binaryTopic,
                        1.0 / 3,
                        "×",
                        Report.detail("%s s and %s s", binaryFull, binaryTopic));
            }
            Start smallJvm = fromSnapshot(site, small, false, report);
            Start binary = fromSnapshot(site, small, true, report);
            report.atMost(
                    "Native edge node's time to its first answer, against the JVM's",
                    binary.seconds() / smallJvm.seconds(),
                    0.05,
                    "×",
                    Report.detail("%s s and %s s, ", binary.seconds(), smallJvm.seconds()) + small.size());
            report.atMost(
                    "Native edge node's resident memory, against the JVM's",
                    binary.resident() / smallJvm.resident(),
                    0.5,
                    "×",
                    Report.detail("%s MB and %s MB, ", binary.resident(), smallJvm.resident()) + small.size());
        }
    }

    /** Memory is read after the node has answered for half a second. */
    private static Start fromSnapshot(Site site, Stage stage, boolean binary, Report report) throws IOException {
        List<Double> seconds = new ArrayList<>();
        List<Double> resident = new ArrayList<>();
        while (seconds.size() < TIMES) {
            try (Node node = site.node(Optional.of(stage.snapshot()), binary)) {
                seconds.add(node.start(stage.blocked()));
                try (Generator generator =
                        new Generator(node.policy("a new node", stage.queries().subList(0, 1000)))) {
                    generator.run(Duration.ofMillis(500));
                }
                resident.add(Memory.resident(node.process().child()));
                node.process().kill();
            }
        }
        Start start = new Start(Report.median(seconds), Report.median(resident));
        report.row(
                "Edge node, from its snapshot | First answer, s | Resident, MB",
                (binary ? "native, " : "JVM, ") + stage.size(),
                start.seconds(),
                start.resident());
        return start;
    }

    private static void growth(Report report, String what, double full, double tenth, String unit) {
        report.atMost(
                "Ten times the data: " + what,
                full / tenth,
                12,
                "×",
                Report.detail("%s " + unit + " and %s " + unit, full, tenth));
    }
}
