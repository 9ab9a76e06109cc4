package dev.sluice.launcher.process;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the built programs are, in a checkout or an unpacked package, and how each is run. */
public record Installation(Path home, ClassSharing sharing) {
    /** The system property that chooses the native binaries. */
    public static final String NATIVE = "sluice.native";

    private static final String OPTIONS = "SLUICE_JAVA_OPTS";
    private static final String EDGE_OPTIONS = "SLUICE_EDGE_JAVA_OPTS";
    private static final String KAFKA_OPTIONS = "SLUICE_KAFKA_JAVA_OPTS";
    /** A native binary keeps its whole young generation in memory, and decisions allocate little, so it can be small. */
    private static final String SMALL_YOUNG_GENERATION = "-Xmn32m";

    /** The heap starts small, and grows with the data. The counters for jstat would wake the JVM 20 times a second. */
    private static final String FLAGS = "-Xms40m -XX:+UseSerialGC -XX:MetaspaceSize=128m -XX:-UsePerfData";
    /**
     * The services and Kafka run much code, and little of it often. Without the optimizing compiler, and the profiling that it
     * needs, they start a third sooner and are warm within seconds. The price is their peak rate, which a small host never nears.
     */
    private static final String FLAGS_FOR_MUCH_CODE = FLAGS + " -XX:TieredStopAtLevel=1";

    public Installation(Path home) {
        this(home, new ClassSharing());
    }

    public static Installation current() {
        return new Installation(Path.of(System.getProperty("sluice.home", ".")).toAbsolutePath());
    }

    /** The same, but its programs use the class archives in {@code cache}, or else prepare them in {@code classLists}. */
    public Installation sharingClasses(Path cache, @Nullable Path classLists) {
        return new Installation(home, new ClassSharing(this, cache, classLists));
    }

    public List<String> command(Component component) {
        String heap = component == Component.EDGE ? "-Xmx512m" : "-Xmx256m";
        List<String> flags =
                component == Component.EDGE ? flags(EDGE_OPTIONS, FLAGS) : flags(OPTIONS, FLAGS_FOR_MUCH_CODE);
        if (Boolean.getBoolean(NATIVE)) {
            // Of the JVM's flags, a native binary takes only the heap limit.
            String maxHeap =
                    flags.stream().filter(flag -> flag.startsWith("-Xmx")).reduce(heap, (earlier, later) -> later);
            String program = binary(component).toString();
            return component == Component.EDGE
                    ? List.of(program, maxHeap, SMALL_YOUNG_GENERATION)
                    : List.of(program, maxHeap);
        }
        QuarkusApp app = app(component);
        String runner = requireBuilt(app.runner()).toString();
        return sharing.options(app.name(), app.jars())
                .map(options -> java(heap, flags, options, app.mainClass()))
                .orElseGet(() -> java(heap, flags, List.of("-jar"), runner));
    }

    public List<String> kafkaCommand(Class<?> main) {
        Path jar = requireBuilt(kafkaJar());
        List<String> options = sharing.options(ClassSharing.KAFKA, List.of(jar)).orElse(List.of("-cp", jar.toString()));
        return java("-Xmx512m", flags(KAFKA_OPTIONS, FLAGS_FOR_MUCH_CODE), options, main.getName());
    }

    QuarkusApp app(Component component) {
        String module = component.module();
        return new QuarkusApp(
                module,
                home.resolve(isPackage() ? "lib/" + module : module + "/target/quarkus-app"),
                component == Component.EDGE ? "dev.sluice.edge.Main" : "dev.sluice.kit.command.ServiceMain");
    }

    /** Kafka runs from the launcher's jar, with all of its libraries. In a package that is the whole command's jar. */
    Path kafkaJar() {
        return home.resolve(isPackage() ? "lib/launcher" : "tools/launcher/target")
                .resolve("launcher.jar");
    }

    private boolean isPackage() {
        return Files.isDirectory(home.resolve("lib/launcher"));
    }

    private Path binary(Component component) {
        Path binary = home.resolve(component.module()).resolve("target").resolve(component.module() + "-runner");
        if (!Files.isExecutable(binary)) {
            throw new LaunchFailure(
                    binary + " is missing. In a checkout, build it with: mvn package -Dnative -DskipTests");
        }
        return binary;
    }

    private static List<String> flags(String ownVariable, String usual) {
        Map<String, String> variables = System.getenv();
        String flags = variables
                .getOrDefault(ownVariable, variables.getOrDefault(OPTIONS, usual))
                .strip();
        return flags.isEmpty() ? List.of() : List.of(flags.split("\\s+", -1));
    }

    static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    private static List<String> java(String heap, List<String> flags, List<String> options, String program) {
        List<String> command =
                new ArrayList<>(List.of(java(), heap, "-XX:+ExitOnOutOfMemoryError", "-Dfile.encoding=UTF-8"));
        command.addAll(flags);
        command.addAll(options);
        command.add(program);
        return command;
    }

    private static Path requireBuilt(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new LaunchFailure(file + " is missing. Build it with: mvn package -DskipTests");
        }
        return file;
    }
}
