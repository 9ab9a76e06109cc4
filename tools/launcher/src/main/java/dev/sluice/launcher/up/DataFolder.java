package dev.sluice.launcher.up;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.PidFile;
import dev.sluice.launcher.process.Processes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The folder with the data, secrets, logs and pid files of one Sluice. */
public record DataFolder(Path path) {
    public static final String SECRETS = "secrets.json";

    private static final ObjectMapper JSON = new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    public DataFolder {
        path = path.toAbsolutePath().normalize();
    }

    /** The folder when {@code --data} is left out. The Debian package's command sets the property. */
    public static Path usualPath() {
        return Path.of(System.getProperty("sluice.data", ".sluice"));
    }

    /** Fails unless a Sluice has run on this folder, or has been restored in it. */
    public void requireData() {
        requireAccess();
        requireNoUnfinishedRestore();
        if (!Files.exists(secretsFile())) {
            throw new LaunchFailure(path + " holds no Sluice data. Name the folder with --data.");
        }
    }

    private void requireAccess() {
        if (Files.isDirectory(path) && !Files.isExecutable(path)) {
            throw new LaunchFailure("only root and its owner can read %s. Use sudo.".formatted(path));
        }
    }

    /** Exists from the start of a restore to its end. */
    public Path restoreMarker() {
        return path.resolve("restoring");
    }

    void requireNoUnfinishedRestore() {
        if (Files.exists(restoreMarker())) {
            throw new LaunchFailure(
                    "the restore in %s has not ended. If it was interrupted, run it again.".formatted(path));
        }
    }

    /** Present while Sluice is up and ready. */
    public Optional<ConnectionInfo> connection() throws IOException {
        Path file = connectionFile();
        return Files.exists(file) ? Optional.of(read(file, ConnectionInfo.class)) : Optional.empty();
    }

    /** Fails unless Sluice is up and ready. */
    public ConnectionInfo requireConnection() throws IOException {
        requireAccess();
        return connection()
                .orElseThrow(() -> new LaunchFailure(
                        "Sluice is not running on %s. Start it with `sluice up`, or name its folder with --data."
                                .formatted(path.toAbsolutePath())));
    }

    Path connectionFile() {
        return path.resolve("connection.json");
    }

    void writeConnection(ConnectionInfo connection) throws IOException {
        writePrivate(connectionFile(), connection);
    }

    /** Locks the folder; empty if another launcher has locked it. The system releases the lock however this process ends. */
    public Optional<Closeable> lock() throws IOException {
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new LaunchFailure(path + " is a file. --data needs a folder.");
        }
        if (!Files.exists(path)) {
            Files.setPosixFilePermissions(Files.createDirectories(path), PosixFilePermissions.fromString("rwx------"));
        }
        FileChannel channel =
                FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            return Optional.empty();
        }
        return Optional.of(channel);
    }

    /** Stops the processes and deletes the files that a killed launcher left behind. The caller must hold the lock. */
    public void clearLeftovers(Consumer<String> print) throws IOException {
        Files.deleteIfExists(connectionFile());
        for (PidFile file : PidFile.allIn(path)) {
            file.running().ifPresent(process -> {
                print.accept("Stopping %s (pid %d), left over from the last run".formatted(file.name(), process.pid()));
                Processes.stop(file.name(), process);
            });
            file.delete();
        }
    }

    public Path postgresFolder() {
        return path.resolve("postgres");
    }

    public Path edgeFolder() {
        return path.resolve("edge");
    }

    boolean hasSnapshot() {
        return Files.exists(edgeFolder().resolve("snapshot"));
    }

    private Path secretsFile() {
        return path.resolve(SECRETS);
    }

    Secrets secrets() throws IOException {
        Path file = secretsFile();
        if (!Files.exists(file)) {
            if (Files.exists(postgresFolder())) {
                throw new LaunchFailure(file + " is missing, and the data cannot be read without it. Put it back.");
            }
            writePrivate(file, Secrets.generate());
        }
        return read(file, Secrets.class);
    }

    /** Notes the master key's hash, by which a backup knows that it has the right key. */
    void noteMasterKey(Secrets inUse) throws IOException {
        writePrivate(masterKeyHashFile(), inUse.masterKeyHash());
    }

    /** The stored secrets, with the master key that Sluice last started with, which may be the environment's. */
    public Secrets secretsWithMasterKeyInUse(Map<String, String> environment) throws IOException {
        Secrets stored = secrets();
        Secrets given = stored.withMasterKeyOf(environment);
        if (!Files.exists(masterKeyHashFile())) {
            return given;
        }
        String hash = read(masterKeyHashFile(), String.class);
        return Stream.of(given, stored)
                .filter(each -> each.masterKeyHash().equals(hash))
                .findFirst()
                .orElseThrow(() -> new LaunchFailure(
                        "Sluice was started with a master key that is not in %s. Set SLUICE_MASTER_KEY to it."
                                .formatted(secretsFile())));
    }

    /** Fails if the environment would replace the stored master key, with which the data is encrypted. */
    public void requireOwnMasterKey(Map<String, String> environment) throws IOException {
        Secrets stored = secrets();
        if (!stored.withMasterKeyOf(environment).equals(stored)
                && !stored.masterKey().equals(environment.get("SLUICE_OTHER_MASTER_KEY"))) {
            throw new LaunchFailure(
                    "SLUICE_MASTER_KEY is not the key of this backup. Unset it: the backup has its own.");
        }
    }

    private Path masterKeyHashFile() {
        return path.resolve("run/master-key-hash.json");
    }

    public static byte[] json(Object content) throws IOException {
        return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(content) + "\n")
                .getBytes(StandardCharsets.UTF_8);
    }

    private static <T> T read(Path file, Class<T> type) throws IOException {
        try {
            return JSON.readValue(Files.readAllBytes(file), type);
        } catch (JacksonException e) {
            throw new LaunchFailure(file + " is damaged: it is not the JSON that Sluice wrote.", e);
        }
    }

    private void writePrivate(Path file, Object content) throws IOException {
        // A temporary file has mode 600 from the start.
        Path partial = Files.createTempFile(path, "writing", null);
        Files.write(partial, json(content), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
