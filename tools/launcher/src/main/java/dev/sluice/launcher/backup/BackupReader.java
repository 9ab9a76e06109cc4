package dev.sluice.launcher.backup;

import dev.sluice.launcher.process.LaunchFailure;
import dev.sluice.launcher.process.Steps;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads a backup file, and checks each file in it against its checksum. */
final class BackupReader implements AutoCloseable {
    private final Path file;
    private final ZipFile zip;

    BackupReader(Path file) throws IOException {
        this.file = file;
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new LaunchFailure(
                    "%s is not a file that the user %s can read.".formatted(file, System.getProperty("user.name")));
        }
        try {
            zip = new ZipFile(file.toFile());
        } catch (ZipException | EOFException e) {
            throw new LaunchFailure(file + " is not a backup of Sluice, or its end is missing.", e);
        }
    }

    Manifest manifest() throws IOException {
        ZipEntry entry = zip.getEntry(Manifest.NAME);
        if (entry == null) {
            throw new LaunchFailure("%s is not a backup of Sluice: it has no %s.".formatted(file, Manifest.NAME));
        }
        try (InputStream in = zip.getInputStream(entry)) {
            return Manifest.read(in.readNBytes(4096));
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw damaged(entry);
        }
    }

    /** Only the owner can read what it writes. */
    void unpackInto(Path folder, Steps steps) throws IOException {
        steps.begin("Unpacking files", zip.size());
        for (ZipEntry entry : Collections.list(zip.entries())) {
            Path target = folder.resolve(entry.getName()).normalize();
            if (!target.startsWith(folder)) {
                throw damaged(entry);
            }
            Files.createDirectories(
                    entry.isDirectory() ? target : target.getParent(),
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            if (!entry.isDirectory() && !entry.getName().equals(Manifest.NAME)) {
                unpack(entry, target);
            }
            steps.advance(1);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private void unpack(ZipEntry entry, Path target) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
                FileChannel out = FileChannel.open(
                        target,
                        Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
            in.transferTo(Channels.newOutputStream(out));
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw damaged(entry);
            }
            // PostgreSQL syncs its own files before it recovers.
            if (!entry.getName().startsWith("postgres/")) {
                out.force(true);
            }
        } catch (ZipException | EOFException e) {
            throw damaged(entry);
        }
    }

    private LaunchFailure damaged(ZipEntry entry) {
        return new LaunchFailure("%s is damaged at %s. Use another backup.".formatted(file, entry.getName()));
    }
}
