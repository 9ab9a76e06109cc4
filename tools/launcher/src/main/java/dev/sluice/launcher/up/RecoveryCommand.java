package dev.sluice.launcher.up;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Supervisor;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the services' own recovery commands on a data folder. If Sluice is not up, it starts PostgreSQL and Kafka first. */
public abstract class RecoveryCommand implements Callable<Integer> {
    @Option(names = "--data", paramLabel = "DIR", description = "The data folder (${DEFAULT-VALUE}).")
    private Path data = Path.of(".sluice");

    @Option(names = "--port", paramLabel = "N", description = "As for up, when Sluice is not up (${DEFAULT-VALUE}).")
    private int port = 8080;

    /** {@code sluice rebuild}. */
    @Command(name = "rebuild", description = "Build the effective view again from the topics.")
    public static final class Rebuild extends RecoveryCommand {
        @Override
        public Integer call() throws IOException {
            return run("rebuild", List.of(Component.PROJECTION), true);
        }
    }

    /** {@code sluice republish}. */
    @Command(name = "republish", description = "Fill the topics again from the databases, after Kafka lost its data.")
    public static final class Republish extends RecoveryCommand {
        @Override
        public Integer call() throws IOException {
            return run("republish", Component.publishers(), true);
        }
    }

    /** {@code sluice restored}. */
    @Command(name = "restored", description = "Make the topics agree with databases restored from a backup.")
    public static final class Restored extends RecoveryCommand {
        @Parameters(
                paramLabel = "SERVICE",
                description = "Those whose database was restored, such as tolerance-service. All if left out.")
        private List<String> names = List.of();

        @Override
        public Integer call() throws IOException {
            List<String> known =
                    Component.services().stream().map(Component::module).toList();
            for (String name : names) {
                if (!known.contains(name)) {
                    throw new LaunchFailure(
                            "%s is not a service. They are %s".formatted(name, String.join(", ", known)));
                }
            }
            List<Component> services = Component.services().stream()
                    .filter(service -> names.isEmpty() || names.contains(service.module()))
                    .toList();
            return run("restored", services, false);
        }
    }

    final int run(String command, List<Component> services, boolean safeWhileUp) throws IOException {
        DataFolder folder = new DataFolder(data);
        if (!Files.exists(folder.secretsFile())) {
            throw new LaunchFailure(folder.path() + " holds no Sluice data. Name the folder with --data.");
        }
        Optional<Closeable> lock = folder.lock();
        if (lock.isEmpty()) {
            if (!safeWhileUp) {
                throw new LaunchFailure("Sluice is running on %s. Stop it first.".formatted(folder.path()));
            }
            ConnectionInfo connection = folder.connection()
                    .orElseThrow(() -> new LaunchFailure("Sluice is starting or stopping. Wait for it, or stop it."));
            LocalProcesses.requireSameServers(folder);
            runEach(
                    new LocalProcesses(
                            folder, new Ports(URI.create(connection.gateway()).getPort())),
                    command,
                    services);
            return 0;
        }
        Closeable held = lock.get();
        Supervisor supervisor = new Supervisor(System.out::println);
        try (held;
                supervisor) {
            Runtime.getRuntime().addShutdownHook(new Thread(supervisor::close));
            Ports ports = new Ports(port);
            folder.clearLeftovers(System.out::println);
            LocalProcesses.requireServerPorts(ports);
            LocalProcesses processes = new LocalProcesses(folder, ports);
            supervisor.start(processes.embeddedServers());
            runEach(processes, command, services);
        }
        return 0;
    }

    private static void runEach(LocalProcesses processes, String command, List<Component> services) {
        processes.broker().createTopics();
        for (Component service : services) {
            Child child = processes.command(service, command);
            Runtime.getRuntime().addShutdownHook(new Thread(child::stop));
            System.out.printf("Running %s for %s. Its log is %s%n", command, service.module(), child.log());
            child.runToEnd();
        }
        System.out.println("Done");
    }
}
