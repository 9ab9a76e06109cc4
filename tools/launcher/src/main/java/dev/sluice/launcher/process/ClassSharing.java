package dev.sluice.launcher.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which programs use which {@link ClassArchive}: the services share one, and the edge node and Kafka each have their own. */
public final class ClassSharing {
    static final String KAFKA = "kafka";

    private final List<Group> groups;
    private final @Nullable Path classLists;

    private record Group(ClassArchive archive, List<String> programs, ClassArchive.Layout layout) {}

    ClassSharing() {
        this.groups = List.of();
        this.classLists = null;
    }

    /** While its archive is missing, a program lists the classes that it loads in the folder {@code classLists}, if one is given. */
    ClassSharing(Installation installation, Path cache, @Nullable Path classLists) {
        List<Path> kafka = List.of(installation.kafkaJar());
        this.groups = List.of(
                group(
                        cache,
                        "services",
                        Component.services().stream().map(installation::app).toList()),
                group(cache, "edge", List.of(installation.app(Component.EDGE))),
                new Group(
                        new ClassArchive(cache, KAFKA, kafka),
                        List.of(KAFKA),
                        folder -> new ClassArchive.ClassPaths(kafka, Map.of(KAFKA, kafka))));
        this.classLists = classLists;
    }

    private static Group group(Path cache, String name, List<QuarkusApp> apps) {
        List<Path> jars = apps.stream().flatMap(app -> app.jars().stream()).toList();
        return new Group(
                new ClassArchive(cache, name, jars),
                apps.stream().map(QuarkusApp::name).toList(),
                folder -> {
                    SharedLibraries shared = SharedLibraries.of(apps, folder.resolve("changed-classes.jar"));
                    return new ClassArchive.ClassPaths(
                            shared.jars(),
                            apps.stream().collect(Collectors.toMap(QuarkusApp::name, shared::classPathOf)));
                });
    }

    /** The JVM's options, with the class path. Empty if the program neither has an archive nor prepares one. */
    Optional<List<String>> options(String program, List<Path> jars) {
        for (Group group : groups) {
            if (group.programs().contains(program) && group.archive().exists()) {
                return Optional.of(group.archive().options(program));
            }
        }
        return classList(program)
                .map(list -> List.of("-XX:DumpLoadedClassList=" + list, "-cp", ClassArchive.classPath(jars)));
    }

    /** Makes the archives that are missing and whose programs have run. {@code run} runs a command, and fails if it does. */
    public void makeArchives(Consumer<List<String>> run) throws IOException {
        for (Group group : groups) {
            List<Path> lists = new ArrayList<>();
            group.programs()
                    .forEach(program -> classList(program).filter(Files::exists).ifPresent(lists::add));
            if (lists.size() == group.programs().size()) {
                group.archive().make(group.layout(), lists, run);
            }
            for (Path list : lists) {
                Files.delete(list);
            }
        }
    }

    private Optional<Path> classList(String program) {
        return Optional.ofNullable(classLists).map(folder -> folder.resolve(program + ".classes"));
    }
}
