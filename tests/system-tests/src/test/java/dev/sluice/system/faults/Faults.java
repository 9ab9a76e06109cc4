package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Processes;
import dev.sluice.testkit.Running;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** The faults. Each begins with the clients at rest, and ends with everything running again. */
final class Faults {
    private final Cluster cluster;
    private final Load load;
    private final EdgeWatch watch;
    private final Random random;
    private final List<Duration> refusals = new ArrayList<>();
    private final List<Boolean> leadersCaught = new ArrayList<>();

    Faults(Cluster cluster, Load load, EdgeWatch watch, Random random) {
        this.cluster = cluster;
        this.load = load;
        this.watch = watch;
        this.random = random;
    }

    Map<String, Executable> all() {
        Map<String, Executable> all = new LinkedHashMap<>();
        for (Component service : Component.publishers()) {
            all.put("kill " + service.module(), underLoad(() -> kill(service)));
            all.put("pause the leader of " + service.module(), () -> {
                leadersCaught.add(new PausedLeader(cluster, load, service).run());
            });
        }
        all.put("kill edge-node", underLoad(this::killEdge));
        all.put("kill kafka", underLoad(this::killKafka));
        all.put("kill postgres", underLoad(this::killPostgres));
        all.put("bad records", underLoad(() -> BadRecords.inject(cluster, random)));
        all.put("freeze postgres", underLoad(this::freezePostgres));
        all.put("freeze kafka", underLoad(this::freezeKafka));
        Neighbours neighbours = new Neighbours(cluster, load);
        all.put("unauthenticated clients stall uploads", underLoad(neighbours::stallUploads));
        all.put("a tenant imports", underLoad(() -> neighbours.importMuch(random.nextInt(2))));
        return all;
    }

    /** How long the writes took that were refused because a server or tolerance-service was down. */
    List<Duration> refusals() {
        return refusals;
    }

    /** For each leader that was frozen, whether it had rows in hand. */
    List<Boolean> leadersCaught() {
        return leadersCaught;
    }

    private Executable underLoad(Runnable fault) {
        return () -> {
            load.start(0, 1);
            load.awaitAcknowledged(1 + random.nextInt(4));
            fault.run();
            load.awaitAcknowledged(3);
        };
    }

    /** Both replicas of tolerance-service go, since the other APIs must then refuse. */
    private void kill(Component service) {
        List<Running> victims = service == Component.TOLERANCE
                ? List.of(cluster.replica(service, 0), cluster.replica(service, 1))
                : List.of(cluster.replica(service, random.nextInt(2)));
        load.awaitMidWrite(service == Component.PROJECTION ? Cluster.APIS : List.of(service));
        victims.forEach(Running::kill);
        if (service == Component.TOLERANCE) {
            expectRefusals(List.of(Component.DOMAIN_SPAM, Component.SPAMASSASSIN));
        }
        victims.forEach(victim -> victim.child().start());
        load.gently(() -> victims.forEach(Running::start));
    }

    private void killEdge() {
        int number = random.nextInt(2);
        watch.without(cluster.edge(number), () -> {
            load.awaitMidWrite(Cluster.APIS);
            cluster.replica(Component.EDGE, number).kill();
            load.gently(cluster.replica(Component.EDGE, number)::start);
        });
    }

    private void killKafka() {
        Child kafka = killServer("kafka");
        assertThat(load.awaitEachApi(5, attempt -> true))
                .as("writes while Kafka is down")
                .allMatch(attempt -> attempt.answer() == Cell.Answer.ACKNOWLEDGED);
        for (Component component : Component.values()) {
            assertThat(Probes.isReady(cluster.replica(component, 0).port()))
                    .as("%s is ready", component)
                    .isTrue();
        }
        for (Component api : Cluster.APIS) {
            eventually(() -> assertThat(cluster.replica(api, 0).metric("sluice_outbox_depth"))
                    .isPositive());
            eventually(() -> assertThat(cluster.replica(api, 0).metric("sluice_outbox_age_seconds"))
                    .isPositive());
        }
        load.gently(() -> restart(kafka));
    }

    private void killPostgres() {
        Child postgres = cluster.deployment.servers().process("postgres");
        List<ProcessHandle> sessions =
                ProcessHandle.of(postgres.pid()).orElseThrow().children().toList();
        killServer("postgres");
        // Its sessions would finish what they have in hand.
        sessions.forEach(ProcessHandle::destroyForcibly);
        load.awaitEachApi(1, attempt -> attempt.answer() == Cell.Answer.UNAVAILABLE);
        expectRefusals(Cluster.APIS);
        assertThat(Probes.isReady(cluster.replica(Component.DOMAIN_SPAM, 0).port()))
                .as("ready with no database")
                .isFalse();
        load.gently(() -> restart(postgres));
    }

    /** Each client's write in hand, and its next one, must end in a 503 with no help. */
    private void freezePostgres() {
        Child postgres = cluster.deployment.servers().process("postgres");
        load.awaitMidWrite(Cluster.APIS);
        postgres.signal("STOP");
        List<ProcessHandle> sessions =
                ProcessHandle.of(postgres.pid()).orElseThrow().children().toList();
        try {
            sessions.forEach(session -> Processes.signal(session, "STOP"));
            assertThat(load.awaitAnswers(4))
                    .allMatch(attempt -> attempt.answer() == Cell.Answer.UNAVAILABLE, "answered 503");
        } finally {
            sessions.forEach(session -> Processes.signal(session, "CONT"));
            postgres.signal("CONT");
        }
    }

    /** It stays frozen until a relay has given up on its producer. */
    private void freezeKafka() {
        Child kafka = cluster.deployment.servers().process("kafka");
        long givenUp = relayFailures();
        load.awaitMidWrite(Cluster.APIS);
        kafka.signal("STOP");
        try {
            assertThat(load.awaitEachApi(5, attempt -> true))
                    .as("writes while Kafka is frozen")
                    .allMatch(attempt -> attempt.answer() == Cell.Answer.ACKNOWLEDGED);
            load.gently(() -> patiently().until(() -> relayFailures() > givenUp));
        } finally {
            kafka.signal("CONT");
        }
    }

    private long relayFailures() {
        return Stream.of(0, 1)
                .flatMap(number ->
                        cluster.replica(Component.DOMAIN_SPAM, number).log().lines())
                .filter(line -> line.contains("The outbox waits"))
                .count();
    }

    private void expectRefusals(List<Component> apis) {
        List<Load.Attempt> attempts = load.awaitEachApi(2, attempt -> true).stream()
                .filter(attempt -> apis.contains(attempt.cell().owner()))
                .toList();
        assertThat(attempts).allMatch(attempt -> attempt.answer() == Cell.Answer.UNAVAILABLE, "answered 503");
        attempts.forEach(attempt -> refusals.add(attempt.took()));
    }

    private Child killServer(String name) {
        Child server = cluster.deployment.servers().process(name);
        load.awaitMidWrite(Cluster.APIS);
        server.kill();
        return server;
    }

    /** A server may refuse to start while what is left of the old one winds down. */
    private static void restart(Child server) {
        patiently().ignoreExceptions().untilAsserted(() -> {
            server.start();
            server.awaitReady();
        });
    }
}
