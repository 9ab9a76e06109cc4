package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Rounds;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What the size of its view costs a node: two nodes that are started alike take turns on the policy port. */
final class Sizes {
    /** Two JVMs with the same data can differ by a tenth for as long as they run, so one pair says little. */
    private static final int PAIRS = 7;

    private static final int ROUNDS = 15;

    private record Pair(double small, double full, double ratio) {}

    private Sizes() {}

    static void measure(Site site, Stage small, Stage full, Report report) throws IOException {
        List<Pair> pairs = new ArrayList<>();
        while (pairs.size() < PAIRS) {
            pairs.add(compare(site, small, full));
        }
        List<Double> ratios = pairs.stream().map(Pair::ratio).toList();
        report.atLeast(
                "Policy port at %s, against %s".formatted(full.size(), small.size()),
                Report.median(ratios),
                0.9,
                "×",
                Report.detail(
                        "%s and %s a second; %s pairs of nodes gave %s to %s",
                        Report.median(pairs.stream().map(Pair::full).toList()),
                        Report.median(pairs.stream().map(Pair::small).toList()),
                        PAIRS,
                        Collections.min(ratios),
                        Collections.max(ratios)));
    }

    private static Pair compare(Site site, Stage small, Stage full) throws IOException {
        try (Node smallNode = site.node(Optional.of(small.snapshot()), false);
                Node fullNode = site.node(Optional.of(full.snapshot()), false)) {
            Target few = start(smallNode, small);
            Target many = start(fullNode, full);
            Rounds rounds = new Rounds(ROUNDS, List.of(few, many));
            return new Pair(
                    rounds.of(few, Generator.Reading::perSecond).median(),
                    rounds.of(many, Generator.Reading::perSecond).median(),
                    rounds.ratio(many, few).median());
        }
    }

    private static Target start(Node node, Stage stage) throws IOException {
        node.start(stage.blocked());
        return node.policy("A node with " + stage.size(), stage.queries());
    }
}
