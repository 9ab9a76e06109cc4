package dev.sluice.edge.quarantine;

import dev.sluice.edge.settings.BadSetting;
import dev.sluice.mail.smtp.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** A folder of files that are each whole, and on the disk, once they have their names. */
final class SyncedFiles {
    private static final String UNFINISHED = ".new";

    private final Path folder;

    SyncedFiles(Path folder) {
        try {
            this.folder = Files.createDirectories(folder);
            for (Path file : list(UNFINISHED, Integer.MAX_VALUE)) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new BadSetting("SLUICE_EDGE_DATA must be a folder that the node can write: " + e);
        }
    }

    /** Gives the file's size. */
    long write(String name, Content content) throws IOException {
        Path unfinished = folder.resolve(name + UNFINISHED);
        try (FileChannel file = FileChannel.open(unfinished, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileChannel entries = FileChannel.open(folder)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file), 32 * 1024);
            content.writeTo(out);
            out.flush();
            file.force(true);
            Files.move(unfinished, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            entries.force(true);
            return file.size();
        } finally {
            Files.deleteIfExists(unfinished);
        }
    }

    void delete(String name) throws IOException {
        Files.deleteIfExists(folder.resolve(name));
    }

    /** Up to {@code most} of the files whose names end so, in no order. */
    List<Path> list(String ending, int most) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .limit(most)
                    .toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e);
        }
    }
}
