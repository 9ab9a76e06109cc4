package dev.sluice.launcher.backup;

import dev.sluice.launcher.process.Steps;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes a backup file, which gets its name only once it is whole and on the disk. It is a zip, since a tar needs each
 * file's size beforehand, and PostgreSQL's files grow while they are read.
 */
final class BackupWriter implements AutoCloseable {
    private final Path root;
    private final Path target;
    private final Steps steps;
    private final Path partial;
    private final ZipOutputStream zip;

    /** Files are named by their path from {@code root}. */
    BackupWriter(Path root, Path target, Steps steps) throws IOException {
        this.root = root;
        this.target = target;
        this.steps = steps;
        // A temporary file has mode 600 from the start.
        partial = Files.createTempFile(target.getParent(), target.getFileName() + ".", ".partial");
        partial.toFile().deleteOnExit();
        zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(partial), 1 << 16));
        zip.setLevel(Deflater.BEST_SPEED);
    }

    void add(String name, byte[] content) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(content);
    }

    /** Adds files and folders as one step. A file that has been deleted meanwhile is left out. */
    void addAll(String step, List<Path> paths) throws IOException {
        steps.begin(step, paths.size());
        for (Path path : paths) {
            if (Files.isDirectory(path)) {
                add(root.relativize(path) + "/", new byte[0]);
            } else {
                addIfPresent(path);
            }
            steps.advance(1);
        }
    }

    void finish() throws IOException {
        zip.close();
        try (FileChannel file = FileChannel.open(partial, StandardOpenOption.WRITE);
                FileChannel folder = FileChannel.open(target.getParent())) {
            file.force(true);
            Files.move(partial, target);
            folder.force(true);
        }
    }

    @Override
    public void close() throws IOException {
        try (zip) {
            Files.deleteIfExists(partial);
        }
    }

    private void addIfPresent(Path file) throws IOException {
        InputStream in;
        try {
            in = Files.newInputStream(file);
        } catch (NoSuchFileException deleted) {
            return;
        }
        try (in) {
            zip.putNextEntry(new ZipEntry(root.relativize(file).toString()));
            in.transferTo(zip);
        }
    }
}
