package dev.sluice.system.faults;

import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.input.InputEvent;
import dev.sluice.events.input.Version;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.gateway.Routes;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Http;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Two replicas of everything, and the check that all of them agree with the model. */
final class Cluster implements AutoCloseable {
    static final List<Component> APIS = List.of(Component.TOLERANCE, Component.DOMAIN_SPAM, Component.SPAMASSASSIN);

    /** The second replicas' login, by which PostgreSQL shows which replica leads. */
    static final String SECOND = "second";

    final Deployment deployment = Deployment.isolated("faults");

    private final Map<Component, List<Running>> replicas = new EnumMap<>(Component.class);
    private final Routes routes = Routes.shipped();

    void start() {
        Queries.run(deployment.database(Component.TOLERANCE), "create role second superuser login password 'second'");
        Map<String, String> second = new HashMap<>(Map.of("SLUICE_DB_USER", SECOND, "SLUICE_DB_PASSWORD", SECOND));
        for (Component component : Component.values()) {
            // Fourteen processes share the cores, so the shipped time-out would test the speed of the machine.
            deployment.with(
                    component,
                    Map.of("SLUICE_LIMITS_REQUESTS_PER_SECOND", "100000", "SLUICE_TOLERANCE_TIMEOUT", "15s"));
            Running replica = deployment.replica(component, component == Component.EDGE ? Map.of() : second);
            second.putIfAbsent(Component.TOLERANCE.urlVariable(), replica.url());
            replicas.put(component, List.of(deployment.process(component), replica));
        }
        List<Running> all = replicas.values().stream().flatMap(List::stream).toList();
        all.forEach(process -> process.child().start());
        all.forEach(Running::start);
    }

    Running replica(Component component, int number) {
        return replicas.get(component).get(number);
    }

    Caller caller(int replica) {
        return new Caller(
                path -> Component.publishers().stream()
                        .filter(service -> routes.backendOf(path).orElseThrow().equals(service.module()))
                        .map(service -> replica(service, replica).url())
                        .findFirst()
                        .orElseThrow(),
                Deployment.ADMIN_KEY);
    }

    Edge edge(int number) {
        return new Edge(replica(Component.EDGE, number).url(), Deployment.EDGE_TOKEN);
    }

    /** A tenant whose records one replica of the projection reads: each takes half of the partitions. */
    Tenant tenantIn(int half) {
        Tenant tenant = Tenant.create(caller(0));
        while (Topics.partition(Scope.domain(tenant.domainId())) * 2 / Topics.INPUT_PARTITIONS != half) {
            tenant.addUser(Map.of("name", "filler"));
            tenant = Tenant.create(caller(0));
        }
        return tenant;
    }

    long unsent(Component service) {
        return Queries.number(deployment.database(service), "select count(*) from outbox");
    }

    void assertAgreesWith(Collection<Cell> cells) {
        Map<String, Reply> read = new HashMap<>();
        cells.forEach(cell -> cell.settle(path -> read.computeIfAbsent(path, this::get)));
        eventually(() -> {
            assertThat(Component.publishers())
                    .as("services with an empty outbox")
                    .allMatch(service -> unsent(service) == 0);
            List<Observer> observers = List.of(Observer.ofFreshRead(deployment.topic(Topics.EFFECTIVE)));
            cells.forEach(cell -> cell.check(observers));
        });
        List<Observer> running = List.of(
                Observer.ofProjection(caller(0)),
                Observer.of("edge node 0", edge(0)),
                Observer.of("edge node 1", edge(1)));
        cells.forEach(cell -> eventually(() -> cell.check(running)));
        Topics.INPUTS.forEach(this::assertLastIsNewest);
    }

    private Reply get(String path) {
        return caller(0).send("GET", path, null, Http.FORM).expect(200);
    }

    /** Compaction keeps only the last record of a key. */
    private void assertLastIsNewest(String topic) {
        Map<String, Version> last = new HashMap<>();
        Map<String, Version> newest = new HashMap<>();
        deployment.topic(topic).records().stream()
                .filter(record -> !BadRecords.isInjected(record))
                .forEach(record -> {
                    Version version =
                            Json.read(record.value(), InputEvent.class).version();
                    last.put(record.key(), version);
                    newest.merge(record.key(), version, (one, other) -> one.compareTo(other) > 0 ? one : other);
                });
        last.forEach((key, version) -> assertThat(version)
                .as("the last record of %s in %s", key, topic)
                .isEqualTo(newest.get(key)));
    }

    @Override
    public void close() {
        deployment.close();
    }
}
