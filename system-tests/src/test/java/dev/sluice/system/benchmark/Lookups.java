package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.benchmark.peers.Dunno;
import dev.sluice.system.benchmark.peers.Postfwd;
import dev.sluice.system.benchmark.peers.Postgres;
import dev.sluice.system.benchmark.peers.Rspamd;
import dev.sluice.system.benchmark.report.Report;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sluice and its peers answer the same queries, in turns. */
final class Lookups {
    private static final Duration WARM_UP = Duration.ofSeconds(4);
    private static final Duration TURN = Duration.ofSeconds(1);
    private static final int ROUNDS = 5;

    private Lookups() {}

    static void measure(Site site, Stage small, Stage full, Report report) throws Exception {
        try (Dunno dunno = new Dunno();
                Postgres postgres = new Postgres(full.tenants());
                Postfwd postfwd = new Postfwd(small.tenants());
                Rspamd rspamd = new Rspamd(small.tenants());
                Node smallNode = site.node(Optional.of(small.snapshot()), false);
                Node binary = site.node(Optional.of(full.snapshot()), Site.hasNativeEdge())) {
            smallNode.start(small.blocked());
            Target limit = dunno.target(full.queries());
            Target policy = site.edge.policy("Sluice, policy port, " + full.size(), full.queries());
            Target smallPolicy = smallNode.policy("Sluice, policy port, " + small.size(), small.queries());
            Target http = site.edge.http("Sluice, HTTP, " + full.size(), full.queries());
            Target sql = postgres.target(full.queries());
            Target rules = postfwd.target(small.queries());
            Target settings = rspamd.target(small.queries());
            List<Target> all = new ArrayList<>(List.of(limit, policy, smallPolicy, http, sql, rules, settings));
            if (Site.hasNativeEdge()) {
                binary.start(full.blocked());
                all.add(binary.policy("Sluice native, policy port, " + full.size(), full.queries()));
                all.add(binary.http("Sluice native, HTTP, " + full.size(), full.queries()));
            }
            Map<Target, Double> rates = inTurns(all, report);
            compare(
                    report,
                    "Policy port, against a server that always answers `DUNNO`",
                    rates.get(policy),
                    rates.get(limit),
                    0.7);
            compare(report, "Policy port, against PostgreSQL", rates.get(policy), rates.get(sql), 5);
            compare(report, "Policy port, against postfwd", rates.get(policy), rates.get(rules), 500);
            compare(report, "HTTP decisions, against Rspamd", rates.get(http), rates.get(settings), 50);
            compare(
                    report,
                    "Policy port at %s, against %s".formatted(full.size(), small.size()),
                    rates.get(policy),
                    rates.get(smallPolicy),
                    0.9);
        }
    }

    private static Map<Target, Double> inTurns(List<Target> targets, Report report) throws IOException {
        Map<Target, List<Generator.Reading>> readings = new LinkedHashMap<>();
        for (Target target : targets) {
            Generator.run(target, target.name().startsWith("Sluice,") ? WARM_UP : TURN);
            readings.put(target, new ArrayList<>());
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (Target target : targets) {
                readings.get(target).add(Generator.run(target, TURN));
            }
        }
        Map<Target, Double> rates = new HashMap<>();
        readings.forEach((target, turns) -> {
            turns.sort(Comparator.comparingDouble(Generator.Reading::perSecond));
            Generator.Reading median = turns.get(ROUNDS / 2);
            rates.put(target, median.perSecond());
            report.rate(target.name(), median.perSecond());
            report.row(
                    "Server | Answers a second | Slowest and fastest turn | p99, ms | Generator's share of the CPU",
                    target.name(),
                    median.perSecond(),
                    Report.detail(
                            "%s to %s",
                            turns.get(0).perSecond(), turns.get(ROUNDS - 1).perSecond()),
                    median.p99Millis(),
                    Math.round(median.generatorShare() * 100) + "%");
        });
        return rates;
    }

    private static void compare(Report report, String name, double ours, double theirs, double target) {
        report.atLeast(name, ours / theirs, target, "×", Report.detail("%s and %s a second", ours, theirs));
    }
}
