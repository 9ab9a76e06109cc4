package dev.sluice.testkit;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.launcher.servers.Database;
import dev.sluice.launcher.servers.EmbeddedKafka;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** A real PostgreSQL and a real Kafka with Sluice's topics. */
public final class Servers implements AutoCloseable {
    private final Database postgres;
    private final Broker broker;
    private final List<Child> children;
    private final Runnable stop;
    private final AtomicInteger databases = new AtomicInteger();

    private Servers(Database postgres, Broker broker, List<Child> children, Runnable stop) {
        this.postgres = postgres;
        this.broker = broker;
        this.children = children;
        this.stop = stop;
    }

    /** Containers where a Docker engine answers, and embedded servers otherwise. */
    static Servers available(Installation installation, Path folder) throws IOException {
        return DockerClientFactory.instance().isDockerAvailable() ? containers() : embedded(installation, folder);
    }

    static Servers embedded(Installation installation, Path folder) throws IOException {
        var kafka = new EmbeddedKafka(installation, folder, FreePorts.one(), FreePorts.one());
        kafka.child().start();
        try {

            var postgres = new EmbeddedPostgres(folder, Deployment.PROGRAMS, FreePorts.one(), "test-password");
            postgres.child().start();
            List<Child> children = List.of(postgres.child(), kafka.child());
            return new Servers(postgres.database(), kafka.broker(), children, () -> {
                kafka.child().kill();
                postgres.child().stop();
            });
        } catch (IOException | RuntimeException e) {
            kafka.child().kill();
            throw e;
        }
    }

    private static Servers containers() {
        var postgres = new PostgreSQLContainer("postgres:17").withCommand("postgres", "-c", "max_connections=300");
        var kafka = new KafkaContainer("apache/kafka:4.1.2").withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false");
        postgres.start();
        kafka.start();
        String url = "postgresql://%s:%d/%s"
                .formatted(postgres.getHost(), postgres.getFirstMappedPort(), postgres.getDatabaseName());
        Database database = Database.of(url, postgres.getUsername(), postgres.getPassword());
        return new Servers(database, Broker.at(kafka.getBootstrapServers()), List.of(), () -> {
            kafka.stop();
            postgres.stop();
        });
    }

    void awaitReady() {
        children.forEach(Child::awaitReady);
        broker.createTopics();
    }

    public Database freshDatabase() {
        return postgres.sibling("test_" + databases.incrementAndGet());
    }

    public Broker broker() {
        return broker;
    }

    /** The process of {@code postgres} or {@code kafka}, in an isolated deployment. */
    public Child process(String name) {
        return children.stream()
                .filter(child -> child.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(name + " is not a child process here"));
    }

    @Override
    public void close() {
        stop.run();
    }
}
