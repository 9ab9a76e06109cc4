package dev.sluice.system.benchmark;

import dev.sluice.events.topic.Json;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Probe;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Sluice as the benchmark runs it: one process of each kind, on a durable PostgreSQL and Kafka. */
final class Site implements AutoCloseable {
    private static final int IMPORTERS = 4;

    /** Shorter than a restart, and than the five idle minutes after which the service closes a connection. */
    private static final double LONGEST_IDLE_SECONDS = 5;

    final Deployment deployment = Deployment.isolated("benchmark");
    final Caller admin = deployment.admin();
    final Node edge;
    private final Queue<IdleWriter> idleWriters = new ConcurrentLinkedQueue<>();

    private record IdleWriter(Probe probe, long since) {}

    Site() {
        Component.services()
                .forEach(service -> deployment.with(service, Map.of("SLUICE_LIMITS_REQUESTS_PER_SECOND", "1000000")));
        // Its peers keep no log. MessageLog measures what that costs.
        deployment.with(Component.EDGE, Map.of("SLUICE_EDGE_LOG_ENABLED", "false"));
        deployment.start(Component.values());
        edge = new Node(deployment.process(Component.EDGE));
    }

    /** Imports the directory and then each list. Gives the seconds until the edge node has it all. */
    double load(Tenants tenants) throws InterruptedException, ExecutionException {
        long began = System.nanoTime();
        long records = edge.records() + tenants.records();
        addDirectory(tenants);
        ExecutorService importers = Executors.newFixedThreadPool(IMPORTERS);
        try {
            List<Future<?>> imports = new ArrayList<>();
            tenants.lists()
                    .forEach(list -> imports.add(
                            importers.submit(() -> upload("/lists/" + list.scope() + "/import", list.csv()))));
            for (Future<?> each : imports) {
                each.get();
            }
        } finally {
            importers.shutdownNow();
        }
        edge.awaitRecords(records);
        return Clock.secondsSince(began);
    }

    /** Does at once what PostgreSQL would do in the minutes after a load. */
    void settle() throws SQLException {
        for (Component service : Component.services()) {
            try (Connection database = deployment.database(service).connect();
                    Statement statement = database.createStatement()) {
                statement.execute("vacuum analyze");
                statement.execute("checkpoint");
            }
        }
    }

    /** Starts Kafka and all of Sluice's processes anew, and waits until a write reaches the edge node. */
    void restart() {
        Arrays.stream(Component.values())
                .forEach(each -> deployment.process(each).stop());
        Child kafka = deployment.servers().process("kafka");
        kafka.stop();
        kafka.start();
        kafka.awaitReady();
        deployment.start(Component.values());
        addTenant("after-" + UUID.randomUUID() + ".example");
    }

    /** Adds a domain with one mailbox and no entries, and gives that mailbox. */
    String addTenant(String domain) {
        Tenants tenant = Tenants.single(domain, List.of());
        admin.awaitLive(addDirectory(tenant));
        return tenant.mailboxes().get(0);
    }

    /** Blocks a sender for the recipient's domain. */
    void block(Query query) {
        try {
            Probe writer = writer();
            writer.time(request(
                    Deployment.ADMIN_KEY,
                    "POST /api/v1/lists/domain:" + query.domain() + "/entries",
                    Http.JSON,
                    Json.write(Map.of("kind", "block", "pattern", query.sender())),
                    "HTTP/1.1 201"));
            idleWriters.add(new IdleWriter(writer, System.nanoTime()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Probe writer() throws IOException {
        for (IdleWriter idle = idleWriters.poll(); idle != null; idle = idleWriters.poll()) {
            if (Clock.secondsSince(idle.since()) < LONGEST_IDLE_SECONDS) {
                return idle.probe();
            }
            idle.probe().close();
        }
        return new Probe(deployment.process(Component.DOMAIN_SPAM).port(), Protocol.HTTP);
    }

    static Exchange request(String key, String methodAndPath, String type, String body, String expected) {
        return Exchange.http(
                methodAndPath, List.of("Authorization: Bearer " + key, "Content-Type: " + type), body, expected);
    }

    /** Large files are queued, and so are the lists of one domain. */
    Reply upload(String path, String csv) {
        return Eventually.patiently()
                .pollInterval(Duration.ofMillis(250))
                .until(
                        () -> admin.send("POST", "/api/v1" + path, csv, "text/csv"),
                        reply -> reply.status() != 429 && reply.status() != 503)
                .expect(200);
    }

    private Reply addDirectory(Tenants tenants) {
        StringBuilder csv = new StringBuilder("account,address\n");
        tenants.mailboxesByDomain()
                .forEach((domain, mailboxes) ->
                        mailboxes.forEach(mailbox -> csv.append(1 + Math.floorMod(domain.hashCode(), 100))
                                .append(',')
                                .append(mailbox)
                                .append('\n')));
        return upload("/directory/import", csv.toString());
    }

    Node node(Optional<Path> snapshot, boolean binary) throws IOException {
        return Node.in(deployment, snapshot, binary, Map.of());
    }

    static boolean hasNativeEdge() {
        return Files.isExecutable(Deployment.ROOT.resolve("edge-node/target/edge-node-runner"));
    }

    @Override
    public void close() {
        deployment.close();
    }
}
