package dev.sluice.launcher.up;

import dev.sluice.launcher.demo.Demo;
import dev.sluice.launcher.demo.DemoMailServer;
import dev.sluice.launcher.gateway.Gateway;
import dev.sluice.launcher.gateway.GatewayLimits;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Supervisor;
import dev.sluice.launcher.servers.Broker;
import java.io.Closeable;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sluice up}: starts every process and the gateway, and restarts a process that dies. */
@Command(
        name = "up",
        description = "Run all of Sluice on this machine, on loopback, until Ctrl-C.",
        footer = {
            "%nPostgreSQL and Kafka are embedded. To use your own, set SLUICE_DB_URL,",
            "SLUICE_DB_USER and SLUICE_DB_PASSWORD, or KAFKA_BOOTSTRAP_SERVERS."
        })
public final class UpCommand implements Callable<Integer> {
    @Option(
            names = "--demo",
            description = "Add example.com with made-up mail, and show three API calls change a verdict.")
    private boolean demo;

    @Option(names = "--data", paramLabel = "DIR", description = "Where data and logs are kept (${DEFAULT-VALUE}).")
    private Path data = DataFolder.usualPath();

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The gateway's port (${DEFAULT-VALUE}). The others are N+1 to N+19.")
    private int port = 8080;

    @Option(names = "--native", description = "Run the native binaries in place of the JVM.")
    private boolean nativeBinaries;

    private volatile boolean stopping;

    @Override
    public Integer call() throws IOException, InterruptedException {
        System.setProperty(Installation.NATIVE, Boolean.toString(nativeBinaries));
        Ports ports = new Ports(port);
        DataFolder folder = new DataFolder(data);
        Closeable lock = folder.lock()
                .orElseThrow(() -> new LaunchFailure(
                        "Sluice is already running on %s. Stop it, or choose another folder with --data."
                                .formatted(folder.path())));
        Supervisor supervisor = new Supervisor(System.out::println);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(folder, supervisor)));
        try (lock;
                supervisor) {
            run(folder, ports, supervisor);
        } catch (LaunchFailure e) {
            if (!stopping) {
                throw e;
            }
        }
        return 0;
    }

    private void run(DataFolder folder, Ports ports, Supervisor supervisor) throws IOException, InterruptedException {
        long began = System.nanoTime();
        GatewayLimits limits = GatewayLimits.from(System.getenv());
        folder.requireNoUnfinishedRestore();
        folder.clearLeftovers(System.out::println);
        LocalProcesses processes = new LocalProcesses(folder, ports);
        folder.noteMasterKey(processes.secrets());
        if (demo) {
            processes.useByDefault("SLUICE_PASSWORD_SIGN_IN", "true");
        }
        // With a filter of the host's own, the demo's mail would reach real mailboxes.
        boolean playsMailServer = demo
                && System.getenv().getOrDefault("SLUICE_EDGE_FILTER_PORT", "").isBlank();
        if (playsMailServer) {
            ports.requireFree(ports.demoMailServer(), "the demo's mail server");
            processes.useByDefault("SLUICE_EDGE_FILTER_PORT", String.valueOf(ports.filter()));
            processes.useByDefault("SLUICE_EDGE_FILTER_NEXT_HOP", Probes.LOOPBACK + ":" + ports.demoMailServer());
            processes.useByDefault("SLUICE_PUBLIC_URL", Probes.url(ports.gateway()));
        }
        Optional<DemoMailServer> mailServer = playsMailServer
                ? Optional.of(new DemoMailServer(ports.demoMailServer(), ports.filter()))
                : Optional.empty();
        System.out.println("Starting Sluice, with its data in " + folder.path());
        start(processes, folder, ports, supervisor);
        Gateway gateway = new Gateway(
                ports.gateway(),
                Component.services().stream().collect(Collectors.toMap(Component::module, ports::http)),
                limits);
        try (gateway) {
            ConnectionInfo connection = processes.connection();
            long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
            if (demo) {
                showDemo(connection, processes.broker(), mailServer);
            }
            folder.writeConnection(connection);
            printReady(connection, folder, seconds);
            makeClassArchives(processes, supervisor);
            supervisor.awaitClose();
        }
    }

    /** An edge node with a snapshot serves mail alone, so it starts first, and no later failure may end the launcher. */
    private static void start(LocalProcesses processes, DataFolder folder, Ports ports, Supervisor supervisor) {
        ports.requireFree(ports.policy(), "the Postfix policy service");
        ports.requireFree(ports.http(Component.EDGE), Component.EDGE.module());
        Child edge = processes.child(Component.EDGE);
        if (folder.hasSnapshot()) {
            System.out.println("  edge-node starts first, from its snapshot");
            supervisor.keepRunning(edge);
        }
        BooleanSupplier mayFail = () -> !folder.hasSnapshot();
        supervisor.retry(mayFail, () -> {
            ports.requireFree(ports.gateway(), "the gateway");
            Component.services().forEach(each -> ports.requireFree(ports.http(each), each.module()));
            LocalProcesses.requireServerPorts(ports);
        });
        List<Child> stage = new ArrayList<>();
        supervisor.retry(mayFail, () -> {
            supervisor.start(processes.embeddedServers());
            processes.broker().createTopics();
            stage.addAll(Component.services().stream().map(processes::child).toList());
        });
        stage.add(edge);
        supervisor.retry(mayFail, () -> supervisor.start(stage));
    }

    /** After a minute, when the first requests have loaded their classes too. */
    private void makeClassArchives(LocalProcesses processes, Supervisor supervisor) {
        try {
            if (!supervisor.closesWithin(Duration.ofMinutes(1))) {
                processes.makeClassArchives(supervisor);
            }
        } catch (IOException | LaunchFailure e) {
            if (!stopping) {
                System.out.println(
                        "Cannot make the class archives, so the next start will be no quicker: " + e.getMessage());
            }
        }
    }

    private static void showDemo(ConnectionInfo connection, Broker broker, Optional<DemoMailServer> mailServer) {
        try {
            new Demo(connection.gateway(), connection.adminKey(), connection.edge(), connection.edgeToken())
                    .run(broker, mailServer);
        } catch (LaunchFailure e) {
            System.out.println("The demo stopped: " + e.getMessage());
        }
    }

    /** From Java 22 to 24 there is a console even where there is no terminal. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean onTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (boolean) Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    private void printReady(ConnectionInfo connection, DataFolder folder, long seconds) {
        // Output that is no terminal is a file or the journal, which others may read.
        boolean terminal = onTerminal();
        System.out.printf(
                """

                Sluice is ready, after %d s.
                  Console    %2$s  (sign in with the key; the APIs are here too)
                  API docs   %2$s/api/docs/
                  Admin key  %7$s
                  Edge node  %4$s  (its token is in %5$s)

                Try:
                  curl -H 'Authorization: Bearer %3$s' %2$s%6$s

                Ctrl-C stops it.
                """,
                seconds,
                connection.gateway(),
                terminal ? connection.adminKey() : "KEY",
                connection.edge(),
                folder.connectionFile(),
                demo ? "/api/v1/policies/" + Demo.RECIPIENT : "/api/v1/thresholds/provider",
                terminal ? connection.adminKey() : "adminKey in " + folder.connectionFile());
    }

    private void stop(DataFolder folder, Supervisor supervisor) {
        stopping = true;
        if (folder.connectionFile().toFile().delete()) {
            System.out.println("Stopping");
        }
        supervisor.close();
    }
}
