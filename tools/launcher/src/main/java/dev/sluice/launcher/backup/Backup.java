package dev.sluice.launcher.backup;

import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Steps;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.launcher.up.DataFolder;
import dev.sluice.launcher.up.Secrets;
import java.io.Closeable;
import java.io.IOException;
import java.lang.module.ModuleDescriptor.Version;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Backs a data folder up, whether or not Sluice runs on it. Kafka is left out, since a restore fills it again. */
public record Backup(DataFolder folder, Map<String, String> environment, Version version, Steps steps) {
    /** What the edge node has that exists nowhere else. */
    private static final List<String> EDGE_FILES = List.of("node-id", "held", "sent");

    public void writeTo(Path path) throws IOException {
        Path target = path.toAbsolutePath().normalize();
        folder.requireData();
        requireEmbeddedPostgres();
        requireNewFile(target);
        Secrets secrets = folder.secretsWithMasterKeyInUse(environment);
        Optional<Closeable> lock = folder.lock();
        Closeable held = lock.orElse(() -> {});
        try (held;
                BackupWriter backup = new BackupWriter(folder.path(), target, steps)) {
            backup.add(Manifest.NAME, new Manifest(version, Instant.now().truncatedTo(ChronoUnit.SECONDS)).bytes());
            backup.add(DataFolder.SECRETS, DataFolder.json(secrets));
            PostgresCopy postgres = new PostgresCopy(folder.postgresFolder(), backup);
            if (lock.isPresent()) {
                folder.clearLeftovers(System.out::println);
                addHeldMail(backup);
                postgres.ofStoppedServer();
            } else {
                // The node deletes a held message only after the database has it. So in this order, one of the two
                // copies has every message.
                addHeldMail(backup);
                postgres.ofRunningServer(EmbeddedPostgres.runningIn(folder.path(), secrets.databasePassword()));
            }
            backup.finish();
        }
    }

    private void addHeldMail(BackupWriter backup) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String name : EDGE_FILES) {
            files.addAll(ChangingFolder.list(folder.edgeFolder().resolve(name)));
        }
        backup.addAll("Copying the edge node's held mail", files);
    }

    private void requireEmbeddedPostgres() {
        if (!environment.getOrDefault("SLUICE_DB_URL", "").isBlank() || !Files.exists(folder.postgresFolder())) {
            throw new LaunchFailure(("this Sluice uses your own PostgreSQL (SLUICE_DB_URL). Back that up with its own"
                            + " tools, and copy %s and %s.")
                    .formatted(folder.path().resolve(DataFolder.SECRETS), folder.edgeFolder()));
        }
    }

    private void requireNewFile(Path target) {
        if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new LaunchFailure(target + " exists. Name a new file.");
        }
        if (target.startsWith(folder.path())) {
            throw new LaunchFailure(target + " is in the data folder. Name a file outside it.");
        }
        Path parent = Objects.requireNonNull(target.getParent());
        if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
            throw new LaunchFailure("%s is not a folder that the user %s can write."
                    .formatted(parent, System.getProperty("user.name")));
        }
    }
}
