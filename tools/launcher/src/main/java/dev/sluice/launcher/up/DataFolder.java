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
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.function.Consumer;

/** The folder with the data, secrets, logs and pid files of one Sluice. */
public record DataFolder(Path path) {
    private static final ObjectMapper JSON = new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    public DataFolder {
        path = path.toAbsolutePath().normalize();
    }

    /** Present while Sluice is up and ready. */
    public Optional<ConnectionInfo> connection() throws IOException {
        Path file = connectionFile();
        return Files.exists(file) ? Optional.of(read(file, ConnectionInfo.class)) : Optional.empty();
    }

    /** Fails unless Sluice is up and ready. */
    public ConnectionInfo requireConnection() throws IOException {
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
    Optional<Closeable> lock() throws IOException {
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
    void clearLeftovers(Consumer<String> print) throws IOException {
        Files.deleteIfExists(connectionFile());
        for (PidFile file : PidFile.allIn(path)) {
            file.running().ifPresent(process -> {
                print.accept("Stopping %s (pid %d), left over from the last run".formatted(file.name(), process.pid()));
                Processes.stop(file.name(), process);
            });
            file.delete();
        }
    }

    Path edgeFolder() {
        return path.resolve("edge");
    }

    boolean hasSnapshot() {
        return Files.exists(edgeFolder().resolve("snapshot"));
    }

    Path secretsFile() {
        return path.resolve("secrets.json");
    }

    Secrets secrets() throws IOException {
        Path file = secretsFile();
        if (!Files.exists(file)) {
            if (Files.exists(path.resolve("postgres"))) {
                throw new LaunchFailure(file + " is missing, and the data cannot be read without it. Put it back.");
            }
            writePrivate(file, Secrets.generate());
        }
        return read(file, Secrets.class);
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
        String json = JSON.writerWithDefaultPrettyPrinter().writeValueAsString(content) + "\n";
        Files.writeString(partial, json, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
