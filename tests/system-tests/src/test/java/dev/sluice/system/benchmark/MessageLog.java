package dev.sluice.system.benchmark;

import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.events.scope.Place;
import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Queries;
import dev.sluice.system.benchmark.data.Traffic;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Generator;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The message log, on a deployment of its own: what recording costs, and how quickly mail is stored, found and replayed. */
final class MessageLog implements AutoCloseable {
    private static final int DOMAINS = 200;
    private static final int MAILBOXES = 10_000;
    private static final int SEARCHES = 200;
    private static final int ROUNDS = 5;
    private static final Duration TURN = Duration.ofSeconds(4);

    private final Deployment deployment = Deployment.isolated("message-log")
            .with(Component.TRACE, Map.of("SLUICE_LIMITS_REQUESTS_PER_SECOND", "1000000"))
            .start(Component.TOLERANCE, Component.DOMAIN_SPAM, Component.PROJECTION, Component.TRACE, Component.EDGE);
    private final Caller admin = deployment.admin();
    private final Running edge = deployment.process(Component.EDGE);
    private final Random random = new Random(1);
    private final Report report;

    private MessageLog(Report report) {
        this.report = report;
    }

    static void measure(int records, Report report) throws Exception {
        try (MessageLog log = new MessageLog(report)) {
            LogStorage storage = new LogStorage(log.deployment, new Traffic(log.addTenants()));
            storage.measure(records, report);
            log.preview();
            Map<String, IntFunction<String>> searches = log.searches();
            Map<String, Double> few = log.time(searches);
            storage.growTenfold();
            log.time(searches)
                    .forEach((name, millis) -> report.atMost(
                            Report.detail(
                                    "A search by " + name + " at %s records, against %s", 10.0 * records, records),
                            millis / few.get(name),
                            2,
                            "×",
                            Report.detail("%s ms and %s ms", millis, few.get(name))));
            log.delay();
            log.decisions();
        }
    }

    private static String mailbox(int number) {
        return "user" + number + "@hosted" + number % DOMAINS + ".example";
    }

    /** One account. It has a list of 10,000 entries, and each of its domains one of 100. */
    private Map<String, Place> addTenants() {
        upload("/directory/import", "account,address\n" + lines(MAILBOXES, n -> "1," + mailbox(n)));
        for (int domain = 0; domain < DOMAINS; domain++) {
            upload(
                    "/lists/domain:hosted" + domain + ".example/import?kind=allow",
                    lines(100, n -> Traffic.sender(random.nextInt(Traffic.SENDERS))));
        }
        admin.awaitLive(upload(
                "/lists/account:1/import?kind=block",
                lines(10_000, n -> (n % 10 == 0 ? "*." : "@") + "spam" + n + ".example")));
        Map<String, Place> places = new TreeMap<>();
        for (String row : Queries.run(
                deployment.database(Component.TOLERANCE),
                "select concat_ws(' ', m.name || '@' || d.name, d.id, m.id) from mailbox m join domain d on d.id = domain_id")) {
            String[] cells = row.split(" ");
            places.put(cells[0], new Place(1L, Long.valueOf(cells[1]), null, Long.valueOf(cells[2])));
        }
        return places;
    }

    private void preview() {
        Map<String, Object> change = Map.of(
                "scope", "account:1",
                "add", List.of(Map.of("kind", "block", "pattern", "@shop7.example")),
                "tolerance", Map.of("min", 200));
        List<Double> seconds = new ArrayList<>();
        JsonNode answer = null;
        while (seconds.size() < 5) {
            long began = System.nanoTime();
            answer = admin.api("POST", "/preview", change).expect(200).json();
            seconds.add(Clock.secondsSince(began));
        }
        assertThat(answer.path("changed").asInt()).isPositive();
        report.atMost(
                Report.detail(
                        "A preview over %s messages", answer.path("examined").asInt()),
                Report.median(seconds),
                5,
                " s",
                Report.detail("the first of five, in processes that had run none: %s s", seconds.get(0)));
    }

    private Map<String, IntFunction<String>> searches() {
        List<String> queueIds = Queries.run(
                deployment.database(Component.TRACE), "select queue_id from message order by message_key limit 5000");
        Map<String, IntFunction<String>> searches = new LinkedHashMap<>();
        searches.put("mailbox", n -> "scope=mailbox:" + mailbox(n % MAILBOXES));
        searches.put("sender", n -> "sender=" + Traffic.sender(n % Traffic.SENDERS));
        searches.put("sender's domain", n -> "sender=shop" + n % (Traffic.SENDERS / 10) + ".example");
        searches.put("queue id", n -> "search=" + queueIds.get(n % queueIds.size()));
        return searches;
    }

    /** The median for a page of 20, which both sizes of the log can fill. The earlier passes warm the processes up. */
    private Map<String, Double> time(Map<String, IntFunction<String>> searches) {
        Map<String, Double> medians = new LinkedHashMap<>();
        for (int pass = 0; pass < 3; pass++) {
            searches.forEach((name, query) -> {
                List<Double> millis = new ArrayList<>();
                while (millis.size() < SEARCHES) {
                    String path = "/messages?limit=20&" + query.apply(random.nextInt(1_000_000));
                    long began = System.nanoTime();
                    Reply reply = admin.api("GET", path);
                    millis.add(1000 * Clock.secondsSince(began));
                    assertThat(reply.expect(200).text()).as(path).contains("\"id\"", "\"complete\":true");
                }
                medians.put(name, Report.median(millis));
            });
        }
        return medians;
    }

    private void delay() {
        List<Double> millis = new ArrayList<>();
        for (int n = 0; n < 50; n++) {
            // The node writes by the clock, so a message must not come in step with it.
            Clock.sleepUntil(System.nanoTime() + random.nextInt(200_000_000));
            String search = "/messages?scope=mailbox:" + mailbox(n) + "&search=LATE" + n;
            deployment.edge().decide(Map.of("recipient", mailbox(n), "message", Map.of("queueId", "LATE" + n)));
            long began = System.nanoTime();
            patiently()
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> admin.api("GET", search).text().contains("LATE"));
            millis.add(1000 * Clock.secondsSince(began));
        }
        // The first also opens the node's connection to Kafka.
        millis.remove(0);
        report.row(
                "Delay | Median, ms | Longest, ms",
                "from a decision to its being found",
                Report.median(millis),
                Collections.max(millis));
    }

    /** First with the service stopped, as if it were on another machine, and then with it storing on the same cores. */
    private void decisions() throws IOException {
        Running trace = deployment.process(Component.TRACE);
        try (Generator trials = new Generator(target(false));
                Generator real = new Generator(target(true))) {
            trace.stop();
            compare(trials, real, 2);
            List<double[]> rounds = compare(trials, real, ROUNDS);
            List<Double> ratios =
                    rounds.stream().map(rates -> rates[1] / rates[0]).toList();
            report.atLeast(
                    "Recorded HTTP decisions a second, against unrecorded ones",
                    Report.median(ratios),
                    0.7,
                    "×",
                    Report.detail(
                            "%s and %s a second; the rounds: %s to %s",
                            Report.median(rounds.stream().map(rates -> rates[1]).toList()),
                            Report.median(rounds.stream().map(rates -> rates[0]).toList()),
                            Collections.min(ratios),
                            Collections.max(ratios)));
            trace.start();
            patiently().until(() -> trace.metric("sluice_trace_stored_total") > 50_000);
            report.row(
                    "On the same cores | Recorded HTTP decisions a second",
                    "while `trace-service` and PostgreSQL store all that they can",
                    untilKafkaHasThem(real));
        }
        assertThat(edge.metric("sluice_edge_log_dropped_total")).isZero();
    }

    private List<double[]> compare(Generator trials, Generator real, int rounds) throws IOException {
        List<double[]> rates = new ArrayList<>();
        while (rates.size() < rounds) {
            rates.add(new double[] {trials.run(TURN).perSecond(), untilKafkaHasThem(real)});
        }
        return rates;
    }

    /** The turn lasts until Kafka has its last record, so none of its work is left to the next. */
    private double untilKafkaHasThem(Generator real) throws IOException {
        double decided = edge.metric("sluice_edge_decisions_total");
        double sent = edge.metric("sluice_edge_log_sent_total");
        long began = System.nanoTime();
        real.run(TURN);
        double count = edge.metric("sluice_edge_decisions_total") - decided;
        patiently()
                .pollInterval(Duration.ofMillis(20))
                .until(() -> edge.metric("sluice_edge_log_sent_total") >= sent + count);
        return count / Clock.secondsSince(began);
    }

    private Target target(boolean recorded) {
        List<Exchange> exchanges = IntStream.range(0, MAILBOXES)
                .mapToObj(n -> {
                    String sender = Traffic.sender(n % Traffic.SENDERS);
                    Map<String, Object> mail = new HashMap<>(Map.of(
                            "recipient",
                            mailbox(n),
                            "sender",
                            sender,
                            "headerFrom",
                            "The Shop <" + sender + ">",
                            "clientIp",
                            "198.51.100." + n % 256,
                            "score",
                            1.5));
                    if (recorded) {
                        mail.put(
                                "message",
                                Map.of(
                                        "queueId",
                                        "4F3A" + n,
                                        "messageId",
                                        "<" + UUID.randomUUID() + "@shop.example>",
                                        "subject",
                                        "Your order " + n + " is on its way to you"));
                    }
                    return Exchange.http(
                            "POST /v1/decisions",
                            List.of("Authorization: Bearer " + Deployment.EDGE_TOKEN, "Content-Type: application/json"),
                            Json.write(mail),
                            "\"verdict\":\"clean\"");
                })
                .toList();
        return Target.of("the edge node", edge.port(), Protocol.HTTP, n -> exchanges.get(n % exchanges.size()));
    }

    private Reply upload(String path, String csv) {
        return admin.send("POST", "/api/v1" + path, csv, "text/csv").expect(200);
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
    }

    @Override
    public void close() {
        deployment.close();
    }
}
