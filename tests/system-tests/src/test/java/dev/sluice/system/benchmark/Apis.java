package dev.sluice.system.benchmark;

import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Rounds;
import dev.sluice.system.benchmark.load.Spread;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Http;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Each API's reads and writes, straight at its service. Every write changes something, in one of many domains. */
final class Apis {
    private static final Duration WARM_UP = Duration.ofSeconds(12);
    private static final Duration WRITING = Duration.ofSeconds(3);
    private static final int ROUNDS = 15;
    private static final int SEARCHES = 101;
    private static final String OK = "HTTP/1.1 200";
    private static final String CHANGED = "X-Sluice-Change";

    private final Site site;
    private final Report report;
    private final List<String> mailboxes;
    private final List<String> users;
    private final String key;

    private Apis(Site site, Stage full, Report report) {
        this.site = site;
        this.report = report;
        // A stored key must be looked up and decrypted, which the first provider key need not be.
        key = site.admin.newKey("provider", "write").key();
        List<List<String>> domains =
                List.copyOf(full.tenants().mailboxesByDomain().values());
        mailboxes = domains.subList(Math.max(0, domains.size() - 200), domains.size()).stream()
                .map(all -> all.get(0))
                .toList();
        users = mailboxes.stream()
                .map(mailbox -> site.admin
                        .api("GET", "/directory/scopes/mailbox:" + mailbox)
                        .expect(200)
                        .json()
                        .required("id")
                        .asText())
                .toList();
    }

    static void measure(Site site, Stage full, Report report) throws IOException {
        Apis apis = new Apis(site, full, report);
        apis.measure();
        apis.browse(full.largest());
    }

    /** What the console asks of a list. No search is made twice. */
    private void browse(SenderList list) throws IOException {
        String entries = "GET /api/v1/lists/" + list.scope() + "/entries?limit=25";
        List<Double> pages = new ArrayList<>();
        List<Double> searches = new ArrayList<>();
        try (Probe probe =
                new Probe(site.deployment.process(Component.DOMAIN_SPAM).port(), Protocol.HTTP)) {
            while (pages.size() < SEARCHES) {
                String search = "&search=nobody" + pages.size() + "@example.com";
                pages.add(probe.time(request(entries, Http.JSON, "", OK)) / 1e6);
                searches.add(probe.time(request(entries + search, Http.JSON, "", "[]")) / 1e6);
            }
        }
        report.atMost(
                "A search that finds nothing in %s entries, against a page"
                        .formatted(Report.number(list.entries().size())),
                Report.median(searches) / Report.median(pages),
                5,
                "×",
                Report.detail("%s ms and %s ms", Report.median(searches), Report.median(pages)));
    }

    private void measure() throws IOException {
        Spread mailprotector = row(
                "Mailprotector: a tolerance",
                Component.TOLERANCE,
                n -> request("GET " + tolerance(n), Http.JSON, "", OK),
                n -> request(
                        "PUT " + tolerance(n),
                        "application/xml",
                        Caller.xml(
                                "spam_tolerance",
                                Map.of(
                                        "possible_spam_min_score",
                                        1 + n / users.size() % 50,
                                        "possible_spam_max_score",
                                        99)),
                        CHANGED));
        compare("Mailprotector's API", mailprotector);
        Spread rackspace = row(
                "Rackspace: settings, a new entry",
                Component.DOMAIN_SPAM,
                n -> request("GET " + rackspace(n) + "settings", Http.FORM, "", OK),
                n -> request(
                        "POST " + rackspace(n) + "blocklist/api" + n + "@benchmark.invalid", Http.FORM, "", CHANGED));
        compare("Rackspace's API", rackspace);
        Spread torne = row(
                "TorneAPI: options, a new entry",
                Component.SPAMASSASSIN,
                n -> request("POST /3.0/spamassassin/getSpamAssassinOptions", Http.FORM, "email=" + mailbox(n), OK),
                n -> request(
                        "POST /3.0/spamassassin/setAddressWhitelist",
                        Http.FORM,
                        "email=" + mailbox(n) + "&emailmask=api" + n + "@benchmark.invalid",
                        CHANGED));
        compare("TorneAPI", torne);
        row(
                "Sluice's own: a page of a list, a new entry",
                Component.DOMAIN_SPAM,
                n -> request("GET /api/v1/lists/mailbox:" + mailbox(n) + "/entries?limit=25", Http.JSON, "", OK),
                n -> request(
                        "POST /api/v1/lists/mailbox:" + mailbox(n) + "/entries",
                        Http.JSON,
                        Json.write(Map.of("kind", "block", "pattern", "own" + n + "@benchmark.invalid")),
                        CHANGED));
    }

    /** Gives the reads' rate against that of the service's liveness route. */
    private Spread row(String name, Component service, IntFunction<Exchange> read, IntFunction<Exchange> write)
            throws IOException {
        int port = site.deployment.process(service).port();
        Target reads = Target.of(name, port, Protocol.HTTP, read);
        Target liveness = Target.of(name, port, Protocol.HTTP, n -> request("GET /q/health/live", Http.JSON, "", OK));
        Rounds rounds = new Rounds(ROUNDS, WARM_UP, List.of(liveness, reads));
        try (Generator generator = new Generator(Target.of(name, port, Protocol.HTTP, write))) {
            generator.run(WRITING);
            Generator.Reading writes = generator.run(WRITING);
            report.row(
                    "API: what is read, and written | Liveness calls a second | Reads a second | p99, ms | Writes a second | p99, ms",
                    name,
                    rounds.of(liveness, Generator.Reading::perSecond).median(),
                    rounds.of(reads, Generator.Reading::perSecond).median(),
                    rounds.of(reads, Generator.Reading::p99Millis).median(),
                    writes.perSecond(),
                    writes.p99Millis());
        }
        return rounds.ratio(reads, liveness);
    }

    private void compare(String api, Spread ratio) {
        report.atLeast(
                "A read of a setting through %s, against its service's liveness route".formatted(api),
                ratio.median(),
                0.15,
                "×",
                Report.detail("the middle half of the rounds: %s to %s", ratio.low(), ratio.high()));
    }

    private Exchange request(String methodAndPath, String type, String body, String expected) {
        return Site.request(key, methodAndPath, type, body, expected);
    }

    private String mailbox(int n) {
        return mailboxes.get(n % mailboxes.size());
    }

    private String tolerance(int n) {
        return "/users/" + users.get(n % users.size()) + "/spam_tolerance.xml";
    }

    private String rackspace(int n) {
        String[] parts = mailbox(n).split("@");
        return "/v1/domains/%s/rs/mailboxes/%s/spam/".formatted(parts[1], parts[0]);
    }
}
