package dev.sluice.launcher.up;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Steps;
import dev.sluice.launcher.process.Supervisor;
import dev.sluice.launcher.servers.RecordCount;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/**
 * Runs the services' own recovery commands on a data folder. If Sluice is not up, it starts PostgreSQL and Kafka first.
 *
 * @param port the gateway's port, which those of PostgreSQL and Kafka follow when Sluice is not up
 */
public record Recovery(DataFolder folder, int port, Steps steps) {
    public void rebuild() throws IOException {
        run("rebuild", List.of(Component.PROJECTION), true);
    }

    public void republish() throws IOException {
        run("republish", Component.publishers(), true);
    }

    public void restored(List<Component> services) throws IOException {
        run("restored", services, false);
    }

    /** As {@link #restored} for all services, for a caller that holds the folder's lock. */
    public void restoredUnderLock() throws IOException {
        runWithOwnServers("restored", Component.services());
    }

    /** Fails unless the ports of PostgreSQL and Kafka are free. */
    public void requirePorts() {
        LocalProcesses.requireServerPorts(new Ports(port));
    }

    private void run(String command, List<Component> services, boolean safeWhileUp) throws IOException {
        folder.requireData();
        Optional<Closeable> lock = folder.lock();
        if (lock.isPresent()) {
            Closeable held = lock.get();
            try (held) {
                runWithOwnServers(command, services);
            }
            return;
        }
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
    }

    private void runWithOwnServers(String command, List<Component> services) throws IOException {
        folder.clearLeftovers(System.out::println);
        requirePorts();
        try (Supervisor supervisor = new Supervisor(line -> {})) {
            Runtime.getRuntime().addShutdownHook(new Thread(supervisor::close));
            steps.begin(
                    "Starting PostgreSQL and Kafka, with their logs in "
                            + folder.path().resolve("logs"),
                    0);
            LocalProcesses processes = new LocalProcesses(folder, new Ports(port));
            supervisor.start(processes.embeddedServers());
            runEach(processes, command, services);
            steps.begin("Stopping PostgreSQL and Kafka", 0);
        }
    }

    private void runEach(LocalProcesses processes, String command, List<Component> services) {
        processes.broker().createTopics();
        try (RecordCount written = new RecordCount(processes.broker())) {
            for (Component service : services) {
                Child child = processes.command(service, command);
                Runtime.getRuntime().addShutdownHook(new Thread(child::stop));
                steps.begin(
                        "Running %s for %s (%d of %d), Kafka records"
                                .formatted(command, service.module(), services.indexOf(service) + 1, services.size()),
                        0);
                child.runToEnd(() -> steps.advance(written.sinceLastAsked()));
            }
        }
    }
}
