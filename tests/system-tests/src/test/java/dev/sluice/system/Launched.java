package dev.sluice.system;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.up.ConnectionInfo;
import dev.sluice.launcher.up.DataFolder;
import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.Edge;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** {@code ./sluice up --demo}, run as a user runs it, on a data folder with a space in its path. */
public final class Launched implements AutoCloseable {
    private static Launched shared;

    private final Path data;
    private final int port = FreePorts.block(20);
    private final Child launcher;

    /** How a command ended. */
    public record Outcome(int status, String output) {}

    public Launched(String name, Map<String, String> variables) {
        Path folder = Path.of("target", "launched", name).toAbsolutePath();
        FileUtils.deleteQuietly(folder.toFile());
        data = folder.resolve("my data");
        try {
            Files.createDirectories(Deployment.PROGRAMS);
            Files.createSymbolicLink(Files.createDirectories(data).resolve("programs"), Deployment.PROGRAMS);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        launcher = new Child(
                "launcher",
                folder,
                new Child.Program(
                        command("up", "--demo", "--data", data.toString(), "--port", String.valueOf(port)),
                        environment(variables),
                        this::clearOutput,
                        () -> output().contains("Ctrl-C stops it")));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** The one that the end-to-end tests share, running. */
    public static synchronized Launched shared() {
        if (shared == null) {
            shared = new Launched("shared", Map.of());
        }
        return shared.start();
    }

    /** Runs {@code ./sluice} to its end. */
    public static Outcome run(Map<String, String> variables, String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command(arguments)).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(environment(variables));
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Outcome(process.onExit().join().exitValue(), output);
    }

    /** Runs a command on this data folder. */
    public Outcome run(String command) throws IOException {
        return run(Map.of(), command, "--data", data.toString(), "--port", String.valueOf(port));
    }

    public Launched start() {
        launcher.start();
        launcher.awaitReady();
        return this;
    }

    public void startWithoutWaiting() {
        launcher.start();
    }

    public void kill() {
        launcher.kill();
    }

    @Override
    public void close() {
        launcher.stop();
    }

    public Path data() {
        return data;
    }

    /** The demo has a content filter, and plays the mail server behind it. */
    public int filterPort() {
        return port + 3;
    }

    public int port() {
        return port;
    }

    /** What the present run has printed. */
    public String output() {
        try {
            return Files.readString(launcher.log());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ConnectionInfo connection() {
        try {
            return new DataFolder(data).connection().orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Caller admin() {
        ConnectionInfo connection = connection();
        return new Caller(path -> connection.gateway(), connection.adminKey());
    }

    public Edge edge() {
        return new Edge(connection().edge(), connection().edgeToken());
    }

    private void clearOutput() {
        FileUtils.deleteQuietly(launcher.log().toFile());
    }

    private static List<String> command(String... arguments) {
        List<String> command =
                new ArrayList<>(List.of(Deployment.ROOT.resolve("sluice").toString()));
        command.addAll(List.of(arguments));
        if (Boolean.getBoolean(Installation.NATIVE) && command.contains("up")) {
            command.add("--native");
        }
        return command;
    }

    private static Map<String, String> environment(Map<String, String> variables) {
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.keySet().removeIf(name -> name.startsWith("SLUICE_") || name.startsWith("KAFKA_"));
        environment.compute("SLUICE_JAVA_OPTS", (name, none) -> System.getenv(name));
        environment.putAll(variables);
        return environment;
    }
}
