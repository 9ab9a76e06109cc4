package dev.sluice.testkit;

import dev.sluice.launcher.gateway.Routes;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.servers.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** Real servers, and whichever of Sluice's packaged processes a test starts on them. Logs stay in {@link #folder}. */
public final class Deployment implements AutoCloseable {
    public static final String ADMIN_KEY = "testAdmin.secretOfTheTestAdmin0123456789";
    public static final String EDGE_TOKEN = "tokenOfTheTestEdge01234567890123";
    public static final String QUARANTINE_TOKEN = "tokenOfTheTestQuarantine01234567";
    public static final Path ROOT =
            Path.of(System.getProperty("sluice.root", "../..")).toAbsolutePath().normalize();

    private static final String MASTER_KEY = "dGhlIG1hc3RlciBrZXkgb2YgdGhlIHRlc3RzIDAxMjM=";
    /** The unpacked PostgreSQL and the class archives, which all tests share. */
    public static final Path PROGRAMS = ROOT.resolve("tools/launcher/target/programs");

    /** The programs start sooner once a test's {@code sluice up} has made the class archives. */
    public static final Installation INSTALLATION = new Installation(ROOT).sharingClasses(PROGRAMS, null);

    private static @Nullable Deployment shared;

    private final Path folder;
    private final Servers servers;
    private final Routes routes = Routes.shipped();
    private final Map<Component, Integer> ports = new EnumMap<>(Component.class);
    private final Map<Component, Database> databases = new EnumMap<>(Component.class);
    private final Map<Component, Map<String, String>> settings = new EnumMap<>(Component.class);
    private final Map<Component, Running> processes = new EnumMap<>(Component.class);
    private final List<Child> children = new ArrayList<>();
    private @Nullable Component inProcess;

    private Deployment(String name, boolean embedded) {
        folder = Path.of("target", "deployments", name).toAbsolutePath();
        try {
            FileUtils.deleteDirectory(folder.toFile());
            Files.createDirectories(folder);
            servers = embedded ? Servers.embedded(INSTALLATION, folder) : Servers.available(INSTALLATION, folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The one that all tests in this JVM share. It ends with the JVM. */
    public static Deployment shared() {
        return shared("shared");
    }

    /** Quarkus gives its tests a class loader of their own, and so a second one. The name keeps their folders apart. */
    static synchronized Deployment shared(String name) {
        if (shared == null) {
            shared = new Deployment(name, false).awaitServers();
        }
        return shared;
    }

    /** One with embedded servers of its own, for a test that breaks them. */
    public static Deployment isolated(String name) {
        return new Deployment(name, true).awaitServers();
    }

    private Deployment awaitServers() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        servers.awaitReady();
        return this;
    }

    /** Sets variables for a component. They count if its process has not been asked for yet. */
    public synchronized Deployment with(Component component, Map<String, String> variables) {
        settings.computeIfAbsent(component, unused -> new HashMap<>()).putAll(variables);
        return this;
    }

    /** Starts those that do not run, side by side, and waits until all are ready. */
    public Deployment start(Component... components) {
        List<Running> wanted = Arrays.stream(components)
                .filter(component -> component != inProcess)
                .map(this::process)
                .toList();
        wanted.forEach(process -> process.child().start());
        wanted.forEach(Running::start);
        return this;
    }

    /** The component's first process, which the others and {@link #admin} call. It may not be started yet. */
    public synchronized Running process(Component component) {
        return processes.computeIfAbsent(
                component, unused -> prepare(component, component.module(), port(component), Map.of(), List.of()));
    }

    /** Leaves a component's port, settings and log to a service in this JVM. Its packaged process is then never started. */
    Running handOver(Component component) {
        inProcess = component;
        return process(component);
    }

    /** One more process, not yet started, on the same database unless {@code variables} name another. */
    public synchronized Running replica(Component component, Map<String, String> variables) {
        return prepare(component, component.module() + "-" + children.size(), FreePorts.one(), variables, List.of());
    }

    /** A replica that runs the programs of another checkout or package, such as an earlier release. */
    public synchronized Running replicaFrom(Path home, Component component, Map<String, String> variables) {
        return prepare(
                new Installation(home).command(component),
                component,
                component.module() + "-" + children.size(),
                FreePorts.one(),
                variables);
    }

    /** Runs a command such as {@code republish} to its end, and fails if it does. */
    public void run(Component component, String command) {
        prepare(component, component.module() + "-" + command, FreePorts.one(), Map.of(), List.of(command))
                .child()
                .runToEnd();
    }

    /** The same in several services, side by side. */
    public void run(List<Component> components, String command) {
        components.parallelStream().forEach(component -> run(component, command));
    }

    public synchronized Database database(Component component) {
        return databases.computeIfAbsent(component, unused -> servers.freshDatabase());
    }

    public Servers servers() {
        return servers;
    }

    public Path folder() {
        return folder;
    }

    public Topic topic(String name) {
        return new Topic(servers.broker(), name);
    }

    /** The provider's key. Each call goes straight to the service that the routes name. */
    public Caller admin() {
        return new Caller(this::ownerOf, ADMIN_KEY);
    }

    public Edge edge() {
        return new Edge(Probes.url(port(Component.EDGE)), EDGE_TOKEN);
    }

    private String ownerOf(String path) {
        String module = routes.backendOf(path).orElseThrow(() -> new AssertionError("no route leads to " + path));
        return Component.services().stream()
                .filter(service -> service.module().equals(module))
                .map(service -> Probes.url(port(service)))
                .findFirst()
                .orElseThrow();
    }

    private synchronized int port(Component component) {
        return ports.computeIfAbsent(component, unused -> FreePorts.one());
    }

    private synchronized Running prepare(
            Component component, String name, int port, Map<String, String> extra, List<String> arguments) {
        List<String> command = new ArrayList<>(INSTALLATION.command(component));
        command.addAll(arguments);
        return prepare(command, component, name, port, extra);
    }

    private synchronized Running prepare(
            List<String> command, Component component, String name, int port, Map<String, String> extra) {
        Map<String, String> variables = new HashMap<>(System.getenv());
        variables.keySet().removeIf(variable -> variable.startsWith("SLUICE_") || variable.startsWith("KAFKA_"));
        variables.putAll(servers.broker().environment());
        variables.put("SLUICE_HTTP_PORT", String.valueOf(port));
        variables.put("SLUICE_QUARANTINE_TOKEN", QUARANTINE_TOKEN);
        if (component == Component.EDGE) {
            variables.put("SLUICE_EDGE_TOKEN", EDGE_TOKEN);
            variables.put("SLUICE_EDGE_DATA", folder.resolve(name).toString());
            variables.put("SLUICE_EDGE_POLICY_PORT", String.valueOf(FreePorts.one()));
        } else {
            variables.putAll(database(component).environment());
            Component.services().forEach(service -> variables.put(service.urlVariable(), Probes.url(port(service))));
        }
        if (component == Component.TOLERANCE) {
            variables.putAll(Map.of("SLUICE_ADMIN_KEY", ADMIN_KEY, "SLUICE_MASTER_KEY", MASTER_KEY));
        }
        variables.putAll(settings.getOrDefault(component, Map.of()));
        variables.putAll(extra);
        Child child =
                new Child(name, folder, new Child.Program(command, variables, () -> {}, () -> Probes.isReady(port)));
        children.add(child);
        return new Running(child, port, variables);
    }

    @Override
    public synchronized void close() {
        children.stream().filter(Child::isAlive).forEach(Child::kill);
        servers.close();
    }
}
