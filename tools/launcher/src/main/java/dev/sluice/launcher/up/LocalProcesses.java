package dev.sluice.launcher.up;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.PidFile;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Supervisor;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.launcher.servers.Database;
import dev.sluice.launcher.servers.EmbeddedKafka;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The processes of one Sluice, and the environment of each. */
final class LocalProcesses {
    private static final String DB_URL = "SLUICE_DB_URL";

    private final Installation installation;
    private final Map<String, String> inherited = new HashMap<>(System.getenv());
    private final DataFolder folder;
    private final Ports ports;
    private final Secrets secrets;
    private final List<Child> servers = new ArrayList<>();
    private final Database database;
    private final Broker broker;

    LocalProcesses(DataFolder folder, Ports ports) throws IOException {
        // An empty variable counts as not set, except where it means "none".
        inherited
                .entrySet()
                .removeIf(each -> each.getValue().isBlank() && !each.getKey().equals("SLUICE_RECIPIENT_DELIMITERS"));
        Path programs = folder.path().resolve("programs");
        this.installation =
                Installation.current().sharingClasses(programs, folder.path().resolve("run"));
        this.folder = folder;
        this.ports = ports;
        this.secrets = folder.secrets().overriddenBy(inherited);
        if (inherited.containsKey(DB_URL)) {
            database = Database.of(required(DB_URL), required("SLUICE_DB_USER"), required("SLUICE_DB_PASSWORD"));
        } else {
            var postgres = new EmbeddedPostgres(folder.path(), programs, ports.postgres(), secrets.databasePassword());
            servers.add(postgres.child());
            database = postgres.database();
        }
        if (inherited.containsKey(Broker.SERVERS)) {
            broker = Broker.from(inherited);
        } else {
            var kafka = new EmbeddedKafka(installation, folder.path(), ports.kafka(), ports.kafkaController());
            servers.add(kafka.child());
            broker = kafka.broker();
        }
    }

    /** Fails unless the ports of the embedded servers that will be started are free. */
    static void requireServerPorts(Ports ports) {
        if (System.getenv().getOrDefault(DB_URL, "").isBlank()) {
            ports.requireFree(ports.postgres(), "PostgreSQL");
        }
        if (System.getenv().getOrDefault(Broker.SERVERS, "").isBlank()) {
            ports.requireFree(ports.kafka(), "Kafka");
            ports.requireFree(ports.kafkaController(), "Kafka's controller");
        }
    }

    /** Fails unless this process and the running launcher agree on which servers are embedded and which are external. */
    static void requireSameServers(DataFolder folder) {
        Map.of("postgres", DB_URL, "kafka", Broker.SERVERS).forEach((server, variable) -> {
            boolean embedded = new PidFile(folder.path(), server).running().isPresent();
            if (embedded != System.getenv().getOrDefault(variable, "").isBlank()) {
                throw new LaunchFailure("%s must be as it was for the running sluice up".formatted(variable));
            }
        });
    }

    /** Gives the processes a setting, unless the environment has it. */
    void useByDefault(String variable, String value) {
        inherited.putIfAbsent(variable, value);
    }

    Secrets secrets() {
        return secrets;
    }

    List<Child> embeddedServers() {
        return servers;
    }

    Broker broker() {
        return broker;
    }

    /** A component's process. A service's database is created if it is missing, so PostgreSQL must be up. */
    Child child(Component component) {
        int port = ports.http(component);
        return new Child(
                component.module(),
                folder.path(),
                new Child.Program(
                        installation.command(component), environment(component), () -> {}, () -> Probes.isReady(port)));
    }

    /** A process that runs one of the component's commands, such as {@code rebuild}, and ends. */
    Child command(Component component, String command) {
        List<String> line = new ArrayList<>(installation.command(component));
        line.add(command);
        return new Child(
                component.module() + "-" + command,
                folder.path(),
                new Child.Program(line, environment(component), () -> {}, () -> true));
    }

    /** Makes the class archives that the next start will use. */
    void makeClassArchives(Supervisor supervisor) throws IOException {
        installation
                .sharing()
                .makeArchives(command -> supervisor.runToEnd(new Child(
                        "class-archive",
                        folder.path(),
                        new Child.Program(command, System.getenv(), () -> {}, () -> true))));
    }

    ConnectionInfo connection() {
        return new ConnectionInfo(
                Probes.url(ports.gateway()),
                secrets.adminKey(),
                Probes.url(ports.http(Component.EDGE)),
                secrets.edgeToken(),
                Probes.LOOPBACK + ":" + ports.policy(),
                broker.servers(),
                secrets.quarantineToken(inherited));
    }

    private Map<String, String> environment(Component component) {
        Map<String, String> variables = new HashMap<>(inherited);
        variables
                .keySet()
                .removeAll(List.of(
                        Secrets.ADMIN_KEY,
                        Secrets.MASTER_KEY,
                        Secrets.EDGE_TOKEN,
                        Secrets.QUARANTINE_TOKEN,
                        "SLUICE_JAVA_OPTS"));
        variables.keySet().removeAll(database.environment().keySet());
        variables.putAll(broker.environment());
        variables.put("SLUICE_HTTP_HOST", Probes.LOOPBACK);
        variables.put("SLUICE_HTTP_PORT", String.valueOf(ports.http(component)));
        if (component == Component.EDGE || component == Component.TRACE) {
            variables.put(Secrets.QUARANTINE_TOKEN, secrets.quarantineToken(inherited));
        }
        if (component == Component.EDGE) {
            variables.putIfAbsent("SLUICE_EDGE_QUARANTINE_URL", Probes.url(ports.gateway()));
            variables.put(Secrets.EDGE_TOKEN, secrets.edgeToken());
            variables.put("SLUICE_EDGE_DATA", folder.edgeFolder().toString());
            variables.put("SLUICE_EDGE_POLICY_PORT", String.valueOf(ports.policy()));
            return variables;
        }
        variables.putAll(database.sibling(component.database()).environment());
        Component.services().forEach(service -> variables.put(service.urlVariable(), Probes.url(ports.http(service))));
        if (component == Component.TOLERANCE) {
            variables.put(Secrets.ADMIN_KEY, secrets.adminKey());
            variables.put(Secrets.MASTER_KEY, secrets.masterKey());
        }
        return variables;
    }

    private String required(String variable) {
        String value = inherited.get(variable);
        if (value == null) {
            throw new LaunchFailure("%s is set, so %s must be set too".formatted(DB_URL, variable));
        }
        return value;
    }
}
