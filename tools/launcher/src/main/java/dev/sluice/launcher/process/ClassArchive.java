package dev.sluice.launcher.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * An archive for the JVM's class data sharing. Programs map its classes instead of loading them, so they start sooner, and
 * those that use one archive share its memory. It holds the classes that the programs loaded in an earlier run.
 */
final class ClassArchive {
    private final String prefix;
    private final Path folder;

    /** Gives each program's class path, and may write files of its own into the archive's folder. */
    interface Layout {
        ClassPaths writeIn(Path folder) throws IOException;
    }

    /** Each program's class path begins with the shared one. */
    record ClassPaths(List<Path> shared, Map<String, List<Path>> byProgram) {}

    /** Another JVM, or a change to any of the jars, makes it another archive. */
    ClassArchive(Path cache, String name, List<Path> jars) {
        String identity = jars.stream()
                .map(jar ->
                        jar + " " + jar.toFile().length() + " " + jar.toFile().lastModified())
                .collect(Collectors.joining(" ", Installation.java() + " " + Runtime.version(), ""));
        this.prefix = "classes-" + name + "-";
        this.folder = cache.resolve(prefix + UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)));
    }

    boolean exists() {
        return Files.exists(file());
    }

    /** The JVM's options, with the class path. An archive that is moved to a random address is no longer shared memory. */
    List<String> options(String program) {
        return List.of(
                "-XX:SharedArchiveFile=" + file(),
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:ArchiveRelocationMode=0",
                "@" + classPathFile(program));
    }

    /**
     * Makes it, in place of earlier ones of its name, unless another process is doing so.
     *
     * @param classLists as {@code -XX:DumpLoadedClassList} writes them
     * @param run runs a command to its end, and fails if it does
     */
    void make(Layout layout, List<Path> classLists, Consumer<List<String>> run) throws IOException {
        Path lockFile = Files.createDirectories(folder).resolve("lock");
        try (FileChannel lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            if (lock.tryLock() == null || exists()) {
                return;
            }
            ClassPaths paths = layout.writeIn(folder);
            writeClassPath("shared", paths.shared());
            for (Map.Entry<String, List<Path>> each : paths.byProgram().entrySet()) {
                writeClassPath(each.getKey(), each.getValue());
            }
            Path classes = Files.write(folder.resolve("classes"), merge(classLists), ISO_8859_1);
            Path partial = folder.resolve("partial");
            run.accept(List.of(
                    Installation.java(),
                    "-Xshare:dump",
                    "-Xmx256m",
                    "-XX:+UseSerialGC",
                    "-XX:SharedClassListFile=" + classes,
                    "-XX:SharedArchiveFile=" + partial,
                    "@" + classPathFile("shared")));
            // After a power cut, a file that is there but not whole would stop every start.
            for (Path written : list(folder)) {
                if (!written.equals(lockFile)) {
                    try (FileChannel channel = FileChannel.open(written)) {
                        channel.force(true);
                    }
                }
            }
            Files.move(partial, file(), StandardCopyOption.ATOMIC_MOVE);
        }
        for (Path other : list(folder.resolveSibling(""))) {
            if (String.valueOf(other.getFileName()).startsWith(prefix) && !other.equals(folder)) {
                PathUtils.deleteDirectory(other);
            }
        }
    }

    /** Later JVMs number the classes of each list, and add kinds of lines that refer to those numbers. */
    static Set<String> merge(List<Path> classLists) throws IOException {
        Set<String> merged = new LinkedHashSet<>();
        for (Path list : classLists) {
            String text = Files.readString(list, ISO_8859_1);
            // The program still runs, so its last line may be half written.
            text.substring(0, text.lastIndexOf('\n') + 1)
                    .lines()
                    .map(line -> line.replaceFirst(" id: \\d+$", ""))
                    .filter(line -> line.startsWith("@lambda") || line.matches("[^ #@]+"))
                    .forEach(merged::add);
        }
        return merged;
    }

    /** In an argument file, since some hundred paths would hide the rest of the command line. */
    private void writeClassPath(String program, List<Path> jars) throws IOException {
        String quoted = classPath(jars).replace("\\", "\\\\").replace("\"", "\\\"");
        Files.writeString(classPathFile(program), "-cp \"" + quoted + "\"\n");
    }

    static String classPath(List<Path> jars) {
        return jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    private Path classPathFile(String program) {
        return folder.resolve(program + ".args");
    }

    private Path file() {
        return folder.resolve("archive.jsa");
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}
