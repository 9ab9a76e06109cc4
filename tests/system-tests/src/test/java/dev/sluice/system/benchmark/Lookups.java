package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Rounds;
import dev.sluice.system.benchmark.load.Spread;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.benchmark.peers.Dunno;
import dev.sluice.system.benchmark.peers.Postfwd;
import dev.sluice.system.benchmark.peers.Postgres;
import dev.sluice.system.benchmark.peers.Rspamd;
import dev.sluice.system.benchmark.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Sluice and its peers answer the same queries, in turns. */
final class Lookups {
    private static final int ROUNDS = 31;

    private Lookups() {}

    static void measure(Site site, Stage small, Stage full, Report report) throws Exception {
        try (Dunno dunno = new Dunno();
                Postgres postgres = new Postgres(full.tenants());
                Postfwd postfwd = new Postfwd(small.tenants());
                Rspamd rspamd = new Rspamd(small.tenants());
                Node binary = site.node(Optional.of(full.snapshot()), Site.hasNativeEdge())) {
            Target limit = dunno.target(full.queries());
            Target policy = site.edge.policy("Sluice, policy port, " + full.size(), full.queries());
            Target http = site.edge.http("Sluice, HTTP, " + full.size(), full.queries());
            Target sql = postgres.target(full.queries());
            Target rules = postfwd.target(small.queries());
            Target settings = rspamd.target(small.queries());
            List<Target> all = new ArrayList<>(List.of(limit, policy, http, sql, rules, settings));
            Target nativeHttp = binary.http("Sluice native, HTTP, " + full.size(), full.queries());
            if (Site.hasNativeEdge()) {
                binary.start(full.blocked());
                all.add(binary.policy("Sluice native, policy port, " + full.size(), full.queries()));
                all.add(nativeHttp);
            }
            Rounds rounds = new Rounds(ROUNDS, all);
            all.forEach(target -> show(report, rounds, target));
            compare(
                    report,
                    "Policy port, against a server that always answers `DUNNO`",
                    rounds.ratio(policy, limit),
                    0.75);
            compare(report, "Policy port, against PostgreSQL", rounds.ratio(policy, sql), 5);
            compare(report, "Policy port, against postfwd", rounds.ratio(policy, rules), 500);
            compare(report, "HTTP decisions, against Rspamd", rounds.ratio(http, settings), 50);
            if (Site.hasNativeEdge()) {
                compare(
                        report,
                        "Native edge node's HTTP decisions, against the JVM's",
                        rounds.ratio(nativeHttp, http),
                        0.8);
            }
        }
    }

    private static void show(Report report, Rounds rounds, Target target) {
        Spread rate = rounds.of(target, Generator.Reading::perSecond);
        report.rate(target.name(), rate.median());
        report.row(
                "Server | Answers a second | Middle half of its turns | p99, ms | Generator's share of the CPU",
                target.name(),
                rate.median(),
                Report.detail("%s to %s", rate.low(), rate.high()),
                rounds.of(target, Generator.Reading::p99Millis).median(),
                Math.round(rounds.of(target, Generator.Reading::generatorShare).median() * 100) + "%");
    }

    private static void compare(Report report, String name, Spread ratio, double target) {
        report.atLeast(
                name,
                ratio.median(),
                target,
                "×",
                Report.detail("the middle half of the rounds: %s to %s", ratio.low(), ratio.high()));
    }
}
