package dev.sluice.mailhost.postfix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.topic.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Postfix's configuration folder, and Sluice's record in it of what {@code install} changed. */
record ConfigFolder(Path path) {
    private static final String RECORD = "sluice-install.json";

    /**
     * The files without Sluice, and as {@code install} left them.
     *
     * @param policy the policy port that it added, if it did
     */
    record Installation(
            ConfigText before, ConfigText after, @Nullable String policy) {}

    ConfigText read() throws IOException {
        try {
            return ConfigText.in(path);
        } catch (NoSuchFileException e) {
            throw new IOException(e.getFile() + " does not exist; name Postfix's folder with --config", e);
        }
    }

    Optional<Installation> installation() throws IOException {
        Path file = path.resolve(RECORD);
        try {
            return Files.exists(file)
                    ? Optional.of(Json.read(Files.readAllBytes(file), Installation.class))
                    : Optional.empty();
        } catch (InvalidValue e) {
            throw new IOException("%s is damaged; restore it from a backup: %s".formatted(file, e.getMessage()), e);
        }
    }

    /** The record comes first, so that {@code uninstall} can finish or undo a run that was cut short. */
    void install(Installation installation) throws IOException {
        requireWritable();
        replace(
                path.resolve(RECORD),
                path.resolve(ConfigText.MAIN),
                Json.write(installation).getBytes(UTF_8));
        replace(ConfigText.MAIN, installation.after().main());
        replace(ConfigText.MASTER, installation.after().master());
    }

    void uninstall(ConfigText restored) throws IOException {
        requireWritable();
        replace(ConfigText.MASTER, restored.master());
        replace(ConfigText.MAIN, restored.main());
        Files.delete(path.resolve(RECORD));
    }

    private void requireWritable() throws IOException {
        for (String name : new String[] {ConfigText.MAIN, ConfigText.MASTER}) {
            Path file = path.resolve(name).toRealPath();
            if (!Files.isWritable(path) || !Files.isWritable(file) || !Files.isWritable(file.resolveSibling("."))) {
                throw new IOException("cannot write %s; run this as root".formatted(file));
            }
        }
    }

    private void replace(String name, String bytes) throws IOException {
        Path file = path.resolve(name).toRealPath();
        replace(file, file, bytes.getBytes(ISO_8859_1));
    }

    /** Postfix never sees half a file. The new one has the owner and mode of {@code like}. */
    private static void replace(Path file, Path like, byte[] bytes) throws IOException {
        Path next = file.resolveSibling(file.getFileName() + ".sluice-new");
        try {
            Files.copy(like, next, COPY_ATTRIBUTES, REPLACE_EXISTING);
            Files.write(next, bytes, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
            Files.move(next, file, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(next);
        }
    }
}
