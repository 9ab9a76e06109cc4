package dev.sluice.system.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.Rule;
import dev.sluice.system.benchmark.data.Inventor;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * All that is loaded at one point of the run, and what a new edge node makes of it.
 *
 * @param loadSeconds through the whole pipeline, from empty
 * @param topicSeconds from a new node's start to its first answer
 */
record Stage(
        Tenants tenants, List<Query> queries, double loadSeconds, double topicSeconds, double heap, Path snapshot) {
    private static final int QUERIES = 60_000;

    static Stage first(Site site, Inventor inventor, Tenants tenants) throws Exception {
        return measure(site, inventor, tenants, site.load(tenants));
    }

    Stage grow(Site site, Inventor inventor, Tenants more) throws Exception {
        return measure(site, inventor, tenants.plus(more), loadSeconds + site.load(more));
    }

    Query blocked() {
        return blocked(queries);
    }

    static Query blocked(List<Query> queries) {
        return queries.stream()
                .filter(query -> query.expected() == Rule.BLOCK_ENTRY)
                .findFirst()
                .orElseThrow();
    }

    SenderList largest() {
        return Collections.max(
                tenants.lists(), Comparator.comparingInt(list -> list.entries().size()));
    }

    String size() {
        return Report.number(tenants.entries()) + " entries";
    }

    private static Stage measure(Site site, Inventor inventor, Tenants tenants, double loadSeconds) throws IOException {
        List<Query> queries = tenants.queries(inventor, QUERIES);
        try (Node node = site.node(Optional.empty(), false)) {
            double topicSeconds = node.start(blocked(queries));
            assertThat(node.records()).isEqualTo(site.edge.records());
            node.process().stop();
            return new Stage(
                    tenants,
                    queries,
                    loadSeconds,
                    topicSeconds,
                    Memory.liveHeap(site.edge.process().child()),
                    node.snapshot());
        }
    }
}
