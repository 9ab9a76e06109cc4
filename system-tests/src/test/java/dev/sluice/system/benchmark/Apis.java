package dev.sluice.system.benchmark;

import static dev.sluice.system.benchmark.Site.request;

import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.load.Protocol;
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
    private static final Duration WARM_UP = Duration.ofSeconds(3);
    private static final Duration TIMED = Duration.ofSeconds(3);
    private static final String OK = "HTTP/1.1 200";
    private static final String CHANGED = "X-Sluice-Change";

    private final Site site;
    private final Report report;
    private final List<String> mailboxes;
    private final List<String> users;

    private Apis(Site site, Stage full, Report report) {
        this.site = site;
        this.report = report;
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

    /** What the console asks of a list. */
    private void browse(SenderList list) throws IOException {
        String entries = "GET /api/v1/lists/" + list.scope() + "/entries?limit=25";
        try (Probe probe =
                new Probe(site.deployment.process(Component.DOMAIN_SPAM).port(), Protocol.HTTP)) {
            for (String search : List.of("", "&search=nothing-has-this")) {
                List<Double> millis = new ArrayList<>();
                while (millis.size() < 9) {
                    millis.add(probe.time(request(entries + search, Http.JSON, "", OK)) / 1e6);
                }
                report.row(
                        "In a list of " + Report.number(list.entries().size()) + " entries | Median, ms",
                        search.isEmpty() ? "a page" : "a search that finds nothing",
                        Report.median(millis));
            }
        }
    }

    private void measure() throws IOException {
        row(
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
        row(
                "Rackspace: settings, a new entry",
                Component.DOMAIN_SPAM,
                n -> request("GET " + rackspace(n) + "settings", Http.FORM, "", OK),
                n -> request(
                        "POST " + rackspace(n) + "blocklist/api" + n + "@benchmark.invalid", Http.FORM, "", CHANGED));
        row(
                "TorneAPI: options, a new entry",
                Component.SPAMASSASSIN,
                n -> request("POST /3.0/spamassassin/getSpamAssassinOptions", Http.FORM, "email=" + mailbox(n), OK),
                n -> request(
                        "POST /3.0/spamassassin/setAddressWhitelist",
                        Http.FORM,
                        "email=" + mailbox(n) + "&emailmask=api" + n + "@benchmark.invalid",
                        CHANGED));
        row(
                "Sluice's own: a page of a list, a new entry",
                Component.DOMAIN_SPAM,
                n -> request("GET /api/v1/lists/mailbox:" + mailbox(n) + "/entries", Http.JSON, "", OK),
                n -> request(
                        "POST /api/v1/lists/mailbox:" + mailbox(n) + "/entries",
                        Http.JSON,
                        Json.write(Map.of("kind", "block", "pattern", "own" + n + "@benchmark.invalid")),
                        CHANGED));
    }

    private void row(String name, Component service, IntFunction<Exchange> read, IntFunction<Exchange> write)
            throws IOException {
        Generator.Reading reads = run(name, service, read);
        Generator.Reading writes = run(name, service, write);
        report.row(
                "API: what is read, and written | Reads a second | p99, ms | Writes a second | p99, ms",
                name,
                reads.perSecond(),
                reads.p99Millis(),
                writes.perSecond(),
                writes.p99Millis());
    }

    private Generator.Reading run(String name, Component service, IntFunction<Exchange> exchange) throws IOException {
        Target target = Target.of(name, site.deployment.process(service).port(), Protocol.HTTP, exchange);
        try (Generator generator = new Generator(target)) {
            generator.run(WARM_UP);
            return generator.run(TIMED);
        }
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
