package dev.sluice.edge.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The node's folder, and its id. It is locked, since of two nodes with one id, one would hide that the other is behind. */
@Singleton
public final class DataFolder {
    private final Path folder;
    private final FileChannel lock;
    private final String nodeId;

    DataFolder(EdgeSettings settings) {
        folder = settings.data().toAbsolutePath();
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw new BadSetting("another edge node uses %s; give each its own SLUICE_EDGE_DATA".formatted(folder));
            }
            nodeId = settings.nodeId().isPresent() ? settings.nodeId().get() : storedId();
        } catch (IOException e) {
            throw new BadSetting("SLUICE_EDGE_DATA must be a folder that the node can write: " + e);
        }
    }

    public String nodeId() {
        return nodeId;
    }

    /** Holds each message while the content filter works on it. */
    public Path spool() {
        return folder.resolve("spool");
    }

    /** Holds the message log's records until Kafka has them. */
    public Path unsent() {
        return folder.resolve("unsent");
    }

    /** Holds quarantined mail until the service has it. */
    public Path held() {
        return folder.resolve("held");
    }

    /** Has a file for each release that the mail server has taken, until the service knows of that. */
    public Path sent() {
        return folder.resolve("sent");
    }

    public long freeBytes() {
        return folder.toFile().getUsableSpace();
    }

    public Path snapshot() {
        return folder.resolve("snapshot");
    }

    @PreDestroy
    void unlock() throws IOException {
        lock.close();
    }

    private String storedId() throws IOException {
        Path file = folder.resolve("node-id");
        String id = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8).strip() : "";
        if (id.isEmpty()) {
            id = "edge-"
                    + HexFormat.of().toHexDigits(new SecureRandom().nextLong()).substring(4);
            Files.writeString(file, id + "\n");
        }
        return id;
    }
}
