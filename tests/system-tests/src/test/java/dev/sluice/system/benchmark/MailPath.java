package dev.sluice.system.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.engine.Merge;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.peers.Amavis;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Postfix;
import dev.sluice.system.scanners.Rspamd;
import dev.sluice.system.scanners.Sink;
import dev.sluice.system.scanners.Spamd;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Messages a second from {@code smtp-source} through real Postfix and a filter to a sink. */
final class MailPath implements AutoCloseable {
    private static final Domain HOSTED = new Domain(1, 1, DomainName.parse("hosted.example"), null);
    private static final int WORKERS = 5;
    private static final int ROUNDS = 5;
    private static final double TURN_SECONDS = 4;
    private static final String MESSAGE =
            """
        From: The Shop <news@shop.example>
        To: Customers <customers@shop.example>
        Subject: Our new catalogue
        MIME-Version: 1.0
        Content-Type: text/plain; charset=us-ascii

        """ + "The catalogue for spring is ready, with tools and seeds for any garden.\n".repeat(55);

    private final Deployment deployment = Deployment.isolated("mail-path");
    private final Sink sink = new Sink();
    private final List<Daemon> daemons = new ArrayList<>();
    private final Path message = Files.writeString(deployment.folder().resolve("message"), MESSAGE);

    /** One way through a Postfix of its own. Each message must arrive with {@code mark} in it. */
    private record Way(String name, Postfix postfix, String mark, int warmUp) {}

    private MailPath() throws IOException {}

    static void measure(Report report) throws Exception {
        try (MailPath path = new MailPath()) {
            path.compare(report);
        }
    }

    /** With no scanner, where the log's share is largest, and with its records being stored on the same cores. */
    static void measureLog(Report report) throws Exception {
        try (MailPath path = new MailPath()) {
            path.publishDomain();
            Running trace = path.deployment.process(Component.TRACE).start();
            Way with = new Way("with the log", path.filtered(""), "rule=no_score", 6000);
            Way without = new Way(
                    "without it", path.filtered("", Map.of("SLUICE_EDGE_LOG_ENABLED", "false")), "rule=no_score", 6000);
            path.perSecond(with, with.warmUp(), 1);
            path.perSecond(without, without.warmUp(), 1);
            List<Double> ratios = ratios(path.rounds(List.of(with, without), 1), with, without);
            assertThat(trace.metric("sluice_trace_stored_total")).isGreaterThan(with.warmUp());
            goal(report, "The filter's messages a second with the log, against without", ratios, 0.95);
        }
    }

    private void publishDomain() {
        deployment
                .topic(Topics.EFFECTIVE)
                .send(Stream.of(Merge.domain(HOSTED, List.of()), new ViewComplete(1, 1))
                        .map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                        .toList());
    }

    private void compare(Report report) throws Exception {
        publishDomain();
        String edge = deployment.start(Component.EDGE).edge().url();
        Way plain = new Way("no filter", postfix().listening().start(), "Subject:", 200);
        Way listsOnly = new Way("the filter, no scanner", filtered(""), "rule=no_score", 6000);
        Way spamd = new Way(
                "the filter with spamd",
                filtered(keep(new Spamd(edge, false, WORKERS)).url()),
                "rule=score",
                40);
        Way rspamd = new Way(
                "the filter with Rspamd", filtered(keep(new Rspamd(edge)).url()), "rule=score", 2000);
        Way amavis = new Way(
                "Amavis with SpamAssassin",
                keep(new Amavis(WORKERS)).filter(postfix()).start(),
                "X-Spam-Score:",
                40);
        List<Way> ways = List.of(plain, listsOnly, spamd, rspamd, amavis);
        for (Way way : ways) {
            perSecond(way, way.warmUp(), 1);
        }
        Map<Way, List<Double>> one = rounds(ways, 1);
        Map<Way, List<Double>> twenty = rounds(ways, 20);
        for (Way way : ways) {
            report.row(
                    "Messages a second through Postfix | 1 recipient | 20 recipients",
                    way.name(),
                    Report.median(one.get(way)),
                    Report.median(twenty.get(way)));
        }
        for (Map<Way, List<Double>> rates : List.of(one, twenty)) {
            String at = rates == one ? ", 1 recipient" : ", 20 recipients";
            goal(report, "The filter with spamd, against Amavis" + at, ratios(rates, spamd, amavis), 1);
            goal(report, "The filter with no scanner, against no filter" + at, ratios(rates, listsOnly, plain), 0.4);
        }
        report.row(
                "Times as many | 1 recipient | 20 recipients",
                "the filter with Rspamd, against Amavis",
                Report.median(ratios(one, rspamd, amavis)),
                Report.median(ratios(twenty, rspamd, amavis)));
    }

    private Map<Way, List<Double>> rounds(List<Way> ways, int recipients) throws Exception {
        Map<Way, Integer> counts = new HashMap<>();
        for (Way way : ways) {
            counts.put(way, (int) (TURN_SECONDS * perSecond(way, Math.min(200, way.warmUp()), recipients)));
        }
        Map<Way, List<Double>> rates = new HashMap<>();
        List<Way> order = new ArrayList<>(ways);
        for (int round = 0; round < ROUNDS; round++) {
            Collections.shuffle(order, new Random(round));
            for (Way way : order) {
                rates.computeIfAbsent(way, unused -> new ArrayList<>())
                        .add(perSecond(way, Math.max(40, counts.get(way)), recipients));
            }
        }
        return rates;
    }

    /** From the first connection until the sink has every recipient's copy. */
    private double perSecond(Way way, int messages, int recipients) throws Exception {
        long start = System.nanoTime();
        Process source = new ProcessBuilder(
                        "/usr/sbin/smtp-source",
                        "-s10",
                        "-m" + messages,
                        "-r" + recipients,
                        "-F" + message,
                        "-fnews@shop.example",
                        "-tuser@" + HOSTED.name(),
                        way.postfix().service())
                .inheritIO()
                .start();
        for (long copies = 0; copies < (long) messages * recipients; ) {
            Sink.Received received = sink.received.poll(2, TimeUnit.MINUTES);
            if (received == null || !received.message().contains(way.mark())) {
                source.destroy();
                throw new IllegalStateException(way.name() + ": a message is missing or was not filtered: " + received);
            }
            copies += received.commands().stream()
                    .filter(command -> command.startsWith("RCPT"))
                    .count();
        }
        double rate = messages / Clock.secondsSince(start);
        source.waitFor();
        return rate;
    }

    private static List<Double> ratios(Map<Way, List<Double>> rates, Way ours, Way theirs) {
        return IntStream.range(0, ROUNDS)
                .mapToObj(
                        round -> rates.get(ours).get(round) / rates.get(theirs).get(round))
                .toList();
    }

    private static void goal(Report report, String name, List<Double> ratios, double target) {
        report.atLeast(
                name,
                Report.median(ratios),
                target,
                "×",
                Report.detail("the rounds: %s to %s", Collections.min(ratios), Collections.max(ratios)));
    }

    private Postfix filtered(String scannerUrl) throws IOException {
        return filtered(scannerUrl, Map.of());
    }

    private Postfix filtered(String scannerUrl, Map<String, String> settings) throws IOException {
        Postfix.Ports ports = new Postfix.Ports();
        Map<String, String> variables = new HashMap<>(ports.variables());
        variables.put("SLUICE_EDGE_SCANNER_URL", scannerUrl);
        variables.putAll(settings);
        deployment.replica(Component.EDGE, variables).start();
        return postfix().listening().install(ports).start();
    }

    /** By default Postfix pauses a second for each message while its queue grows, which would be all that is measured. */
    private Postfix postfix() throws IOException {
        return keep(new Postfix("smtp:[127.0.0.1]:" + sink.port())).main("in_flow_delay = 0\n");
    }

    private <T extends Daemon> T keep(T daemon) {
        daemons.add(daemon);
        return daemon;
    }

    @Override
    public void close() throws IOException {
        daemons.forEach(Daemon::close);
        sink.close();
        deployment.close();
    }
}
