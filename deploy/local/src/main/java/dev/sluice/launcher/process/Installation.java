package dev.sluice.launcher.process;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Where the built programs are, and how each is run. */
public record Installation(Path home) {
    private static final String LEAN = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";

    public static Installation current() {
        return new Installation(Path.of(System.getProperty("sluice.home", ".")).toAbsolutePath());
    }

    public List<String> command(Component component) {
        Path jar = built(home.resolve(component.module()).resolve("target/quarkus-app/quarkus-run.jar"));
        return java(component == Component.EDGE ? "-Xmx512m" : "-Xmx256m", "-jar", jar.toString());
    }

    /** Runs a main class of the launcher, with all of its libraries. */
    public List<String> command(Class<?> main, String heap) {
        return java(
                heap,
                "-cp",
                built(home.resolve("deploy/local/target/launcher.jar")).toString(),
                main.getName());
    }

    private static List<String> java(String heap, String... program) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(heap, "-XX:+ExitOnOutOfMemoryError", "-Dfile.encoding=UTF-8"));
        String flags = System.getenv().getOrDefault("SLUICE_JAVA_OPTS", LEAN).strip();
        if (!flags.isEmpty()) {
            command.addAll(List.of(flags.split("\\s+", -1)));
        }
        command.addAll(List.of(program));
        return command;
    }

    private static Path built(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new LaunchFailure(file + " is missing. Build it with: mvn package -DskipTests");
        }
        return file;
    }
}
