package dev.sluice.launcher.backup;

import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.launcher.up.DataFolder;
import dev.sluice.launcher.up.Recovery;
import java.io.Closeable;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * Makes a data folder from a backup, and fills Kafka from its databases. A failure empties the folder again. After a kill,
 * a marker file keeps Sluice from starting on it, and lets the next restore begin anew.
 */
public record Restore(Recovery recovery, Map<String, String> environment, Version version) {
    /** A folder with only these counts as empty. The logs of a failed restore stay, since they tell why it failed. */
    private static final Set<String> NO_DATA = Set.of("lock", "logs", "lost+found");

    public Manifest from(Path file) throws IOException {
        DataFolder folder = recovery.folder();
        if (!environment.getOrDefault("SLUICE_DB_URL", "").isBlank()) {
            throw new LaunchFailure("a backup is restored into the embedded PostgreSQL, so unset SLUICE_DB_URL.");
        }
        try (BackupReader backup = new BackupReader(file)) {
            Manifest manifest = backup.manifest();
            if (manifest.version().compareTo(version) > 0) {
                throw new LaunchFailure("%s is from Sluice %s, and this is %s. Upgrade first."
                        .formatted(file, manifest.version(), version));
            }
            requireEmpty();
            recovery.requirePorts();
            Closeable lock = folder.lock()
                    .orElseThrow(() -> new LaunchFailure("another sluice command is using " + folder.path()));
            try (lock) {
                requireEmpty();
                fill(backup);
            }
            return manifest;
        }
    }

    private void fill(BackupReader backup) throws IOException {
        DataFolder folder = recovery.folder();
        Files.write(folder.restoreMarker(), new byte[0], StandardOpenOption.CREATE, StandardOpenOption.SYNC);
        empty();
        try {
            backup.unpackInto(folder.path(), recovery.steps());
            folder.requireOwnMasterKey(environment);
            EmbeddedPostgres.takeOver(folder.postgresFolder());
            recovery.restoredUnderLock();
        } catch (IOException | RuntimeException e) {
            empty();
            Files.delete(folder.restoreMarker());
            throw e;
        }
        Files.delete(folder.restoreMarker());
    }

    private void requireEmpty() throws IOException {
        if (!Files.exists(recovery.folder().restoreMarker()) && !contents().isEmpty()) {
            throw new LaunchFailure(
                    "%s is not empty. Stop Sluice and move the folder away, or name another with --data."
                            .formatted(recovery.folder().path()));
        }
    }

    private void empty() throws IOException {
        recovery.folder().clearLeftovers(System.out::println);
        for (Path path : contents()) {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                PathUtils.deleteDirectory(path);
            } else if (!path.equals(recovery.folder().restoreMarker())) {
                Files.delete(path);
            }
        }
    }

    private List<Path> contents() throws IOException {
        if (!Files.isDirectory(recovery.folder().path())) {
            return List.of();
        }
        try (Stream<Path> paths = Files.list(recovery.folder().path())) {
            return paths.filter(path -> !NO_DATA.contains(path.getFileName().toString()))
                    .toList();
        }
    }
}
