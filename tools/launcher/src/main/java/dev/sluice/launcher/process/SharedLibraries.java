package dev.sluice.launcher.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** The libraries that several Quarkus programs have in common, as a class path with which each one's can begin. */
record SharedLibraries(List<Path> jars) {
    /**
     * Quarkus changes a few of the libraries' classes. Those must come first, so they are written to a jar of their own.
     * Fails unless they are the same in all the programs.
     */
    static SharedLibraries of(List<QuarkusApp> apps, Path changedClassesJar) throws IOException {
        QuarkusApp first = apps.get(0);
        Map<String, String> changed = changedLibraryClasses(first);
        List<Path> jars = new ArrayList<>(first.jars());
        jars.removeIf(jar ->
                !jar.startsWith(first.folder().resolve("lib")) || nameOf(jar).startsWith("dev.sluice."));
        for (QuarkusApp app : apps) {
            if (!changedLibraryClasses(app).equals(changed)) {
                throw new LaunchFailure("%s and %s are from different builds".formatted(first.name(), app.name()));
            }
            Set<String> names = namesOf(app.jars());
            jars.removeIf(jar -> !names.contains(nameOf(jar)));
        }
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(changedClassesJar))) {
            for (Map.Entry<String, String> each : changed.entrySet()) {
                out.putNextEntry(new ZipEntry(each.getKey()));
                out.write(each.getValue().getBytes(ISO_8859_1));
            }
        }
        jars.add(0, changedClassesJar);
        return new SharedLibraries(jars);
    }

    List<Path> classPathOf(QuarkusApp app) {
        Set<String> shared = namesOf(jars);
        return Stream.concat(jars.stream(), app.jars().stream().filter(jar -> !shared.contains(nameOf(jar))))
                .toList();
    }

    private static Map<String, String> changedLibraryClasses(QuarkusApp app) throws IOException {
        Map<String, String> classes = new TreeMap<>();
        try (ZipFile jar = new ZipFile(app.transformed().toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                if (!entry.isDirectory() && !entry.getName().startsWith("dev/sluice/")) {
                    classes.put(
                            entry.getName(),
                            new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1));
                }
            }
        }
        return classes;
    }

    private static Set<String> namesOf(List<Path> jars) {
        return jars.stream().map(SharedLibraries::nameOf).collect(Collectors.toSet());
    }

    private static String nameOf(Path jar) {
        return String.valueOf(jar.getFileName());
    }
}
