package dev.sluice.system.benchmark;

import dev.sluice.engine.Merge;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.effective.ViewComplete;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.report.Report;
import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Postfix;
import dev.sluice.system.scanners.Sink;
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

/** Postfixes, filters and a sink, for measuring messages a second from {@code smtp-source}. */
final class MailRig implements AutoCloseable {
    static final int WORKERS = 5;
    static final String MESSAGE =
            """
      From: The Shop <news@shop.example>
      To: Customers <customers@shop.example>
      Subject: Our new catalogue
      MIME-Version: 1.0
      Content-Type: text/plain; charset=us-ascii

      """ + "The catalogue for spring is ready, with tools and seeds for any garden.\n".repeat(55);
    private static final int ROUNDS = 5;
    private static final double TURN_SECONDS = 4;

    final Deployment deployment = Deployment.isolated("mail-path");
    final Sink sink = new Sink();
    final Path message = Files.writeString(deployment.folder().resolve("message"), MESSAGE);
    private final List<Daemon> daemons = new ArrayList<>();

    /** Sends messages, and returns when the last has arrived. */
    interface Feed {
        void send(int messages, int recipients) throws Exception;
    }

    /** One way for mail, which gets {@code warmUp} messages before it is measured. */
    record Way(String name, int warmUp, Feed feed) {
        double perSecond(int messages, int recipients) throws Exception {
            long start = System.nanoTime();
            feed.send(messages, recipients);
            return messages / Clock.secondsSince(start);
        }
    }

    /** Each way's messages a second, round by round. */
    record Rates(Map<Way, List<Double>> byWay) {
        double of(Way way) {
            return Report.median(byWay.get(way));
        }

        List<Double> ratios(Way ours, Way theirs) {
            return IntStream.range(0, ROUNDS)
                    .mapToObj(round ->
                            byWay.get(ours).get(round) / byWay.get(theirs).get(round))
                    .toList();
        }

        void goal(Report report, String name, Way ours, Way theirs, double target) {
            List<Double> ratios = ratios(ours, theirs);
            report.atLeast(
                    name,
                    Report.median(ratios),
                    target,
                    "×",
                    Report.detail(
                            "%s against %s a second; the rounds: %s to %s",
                            of(ours), of(theirs), Collections.min(ratios), Collections.max(ratios)));
        }
    }

    MailRig() throws IOException {}

    static void warmUp(List<Way> ways) throws Exception {
        for (Way way : ways) {
            way.perSecond(way.warmUp(), 1);
        }
    }

    static Rates rounds(List<Way> ways, int recipients) throws Exception {
        Map<Way, Integer> counts = new HashMap<>();
        for (Way way : ways) {
            counts.put(way, (int) (TURN_SECONDS * way.perSecond(Math.min(200, way.warmUp()), recipients)));
        }
        Map<Way, List<Double>> rates = new HashMap<>();
        List<Way> order = new ArrayList<>(ways);
        for (int round = 0; round < ROUNDS; round++) {
            Collections.shuffle(order, new Random(round));
            for (Way way : order) {
                rates.computeIfAbsent(way, unused -> new ArrayList<>())
                        .add(way.perSecond(Math.max(40, counts.get(way)), recipients));
            }
        }
        return new Rates(rates);
    }

    /** Through a Postfix to the sink, where every recipient's copy must arrive with {@code mark} in it. */
    Feed through(Postfix postfix, String domain, Path file, String mark) {
        return (messages, recipients) -> {
            Process source = source(postfix, domain, file, messages, recipients);
            for (long copies = 0; copies < (long) messages * recipients; ) {
                Sink.Received received = sink.received.poll(2, TimeUnit.MINUTES);
                if (received == null || !received.message().contains(mark)) {
                    source.destroy();
                    throw new IllegalStateException("a message is missing or lacks " + mark + ": " + received);
                }
                copies += received.commands().stream()
                        .filter(command -> command.startsWith("RCPT"))
                        .count();
            }
            source.waitFor();
        };
    }

    static Process source(Postfix postfix, String domain, Path file, int messages, int recipients) throws IOException {
        return new ProcessBuilder(
                        "/usr/sbin/smtp-source",
                        "-s10",
                        "-m" + messages,
                        "-r" + recipients,
                        "-F" + file,
                        "-fnews@shop.example",
                        "-tuser@" + domain,
                        postfix.service())
                .inheritIO()
                .start();
    }

    /** A Postfix with an edge node of its own. */
    Postfix filtered(Map<String, String> settings) throws IOException {
        Postfix.Ports ports = new Postfix.Ports();
        node(ports, settings);
        return postfix().listening().install(ports).start();
    }

    Running node(Postfix.Ports ports, Map<String, String> settings) {
        Map<String, String> variables = new HashMap<>(ports.variables());
        variables.putAll(settings);
        return deployment.replica(Component.EDGE, variables).start();
    }

    /** By default Postfix pauses a second for each message while its queue grows, which would be all that is measured. */
    Postfix postfix() throws IOException {
        return keep(new Postfix("smtp:[127.0.0.1]:" + sink.port())).main("in_flow_delay = 0\n");
    }

    /** A domain with no mailboxes, straight into the view. */
    void publish(long id, String name, SettingsBlock... settings) {
        deployment
                .topic(Topics.EFFECTIVE)
                .send(Stream.of(
                                Merge.domain(new Domain(id, 1, DomainName.parse(name), null), List.of(settings)),
                                new ViewComplete(1, 1))
                        .map(record -> new Topic.Entry(0, record.key(), Json.write(record)))
                        .toList());
    }

    <T extends Daemon> T keep(T daemon) {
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
