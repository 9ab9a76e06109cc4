package dev.sluice.launcher.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A program as Quarkus packages it. Its jars also run on a plain class path, which class data sharing needs. */
record QuarkusApp(String name, Path folder, String mainClass) {

    Path runner() {
        return folder.resolve("quarkus-run.jar");
    }

    /** The classes that the build has changed, which hide those of the same names in the other jars. */
    Path transformed() {
        return folder.resolve("quarkus/transformed-bytecode.jar");
    }

    /** In class path order. */
    List<Path> jars() {
        return Stream.concat(
                        Stream.of(transformed(), folder.resolve("quarkus/generated-bytecode.jar")),
                        Stream.of("app", "lib/boot", "lib/main")
                                .flatMap(name -> filesIn(folder.resolve(name)).stream()))
                .filter(Files::isRegularFile)
                .toList();
    }

    private static List<Path> filesIn(Path folder) {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            return files.sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
