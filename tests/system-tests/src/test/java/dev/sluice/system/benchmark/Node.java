package dev.sluice.system.benchmark;

import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** One edge node. */
record Node(Running process) implements AutoCloseable {
    private static final int LONGEST_START_SECONDS = 600;

    /** One more edge node, not yet started. With a snapshot, it is cut off from Kafka and so stays as that is. */
    static Node in(Deployment deployment, Optional<Path> snapshot, boolean binary, Map<String, String> variables)
            throws IOException {
        Path data = Files.createTempDirectory(deployment.folder(), "edge");
        Map<String, String> settings = new HashMap<>(variables);
        settings.putAll(Map.of("SLUICE_EDGE_DATA", data.toString(), "SLUICE_EDGE_LOG_ENABLED", "false"));
        if (snapshot.isPresent()) {
            Files.copy(snapshot.get(), data.resolve(snapshot.get().getFileName()));
            settings.put(Broker.SERVERS, Probes.LOOPBACK + ":" + FreePorts.one());
        }
        String before = System.setProperty(Installation.NATIVE, String.valueOf(binary));
        try {
            return new Node(deployment.replica(Component.EDGE, settings));
        } finally {
            System.setProperty(Installation.NATIVE, String.valueOf(before));
        }
    }

    int policyPort() {
        return Integer.parseInt(process.environment().get("SLUICE_EDGE_POLICY_PORT"));
    }

    Probe probe() throws IOException {
        return new Probe(policyPort(), Protocol.POLICY);
    }

    Path snapshot() {
        return Path.of(process.environment().get("SLUICE_EDGE_DATA"), "snapshot");
    }

    void awaitSnapshot() {
        Eventually.patiently().until(() -> Files.exists(snapshot()));
    }

    long records() {
        return (long) process.metric("sluice_edge_records");
    }

    void awaitRecords(long count) {
        Eventually.patiently()
                .pollInterval(Duration.ofMillis(250))
                .atMost(Duration.ofMinutes(15))
                .until(() -> records() == count);
    }

    /** Starts the node, and gives the seconds until it first refuses a blocked sender. */
    double start(Query blocked) throws IOException {
        Exchange question = Exchange.policy(blocked);
        long began = System.nanoTime();
        process.child().start();
        while (!Probes.accepts(policyPort()) && process.child().isAlive()) {
            LockSupport.parkNanos(1_000_000 + (System.nanoTime() - began) / 100);
        }
        try (Probe probe = probe()) {
            // The longer a start takes, the less often it is disturbed.
            while (!probe.agrees(question) && Clock.secondsSince(began) < LONGEST_START_SECONDS) {
                LockSupport.parkNanos((System.nanoTime() - began) / 100);
            }
            probe.time(question);
        }
        return Clock.secondsSince(began);
    }

    Target policy(String name, List<Query> queries) {
        return Target.of(name, policyPort(), Protocol.POLICY, queries, Exchange::policy);
    }

    Target http(String name, List<Query> queries) {
        return Target.of(
                name,
                process.port(),
                Protocol.HTTP,
                queries,
                query -> Exchange.http(
                        "POST /v1/decisions",
                        List.of("Authorization: Bearer " + Deployment.EDGE_TOKEN, "Content-Type: application/json"),
                        Json.write(Map.of(
                                "recipient",
                                query.recipient(),
                                "sender",
                                query.sender(),
                                "clientIp",
                                query.client(),
                                "score",
                                1.5)),
                        query.choose("\"block_entry\"", "\"allow_entry\"", "\"rule\":\"score\"")));
    }

    @Override
    public void close() {
        process.stop();
    }
}
