package dev.sluice.packaging;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;

/** A tar in which equal libraries are links to one copy. The programs share most of theirs. */
final class Archive implements AutoCloseable {
    private final TarArchiveOutputStream tar;
    private final boolean symbolicLinks;
    private final Map<String, Path> nameByContent = new HashMap<>();

    private Archive(OutputStream out, boolean symbolicLinks) {
        this.tar = new TarArchiveOutputStream(out);
        this.symbolicLinks = symbolicLinks;
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    }

    static Archive compressed(Path file) throws IOException {
        GzipParameters gzip = new GzipParameters();
        // Nearly all of it is jars, which are compressed already.
        gzip.setCompressionLevel(Deflater.BEST_SPEED);
        return new Archive(
                new GzipCompressorOutputStream(new BufferedOutputStream(Files.newOutputStream(file)), gzip), false);
    }

    /** With symbolic links, since jdeb takes a hard link for an empty file. */
    static Archive forDebian(Path file) throws IOException {
        return new Archive(new BufferedOutputStream(Files.newOutputStream(file)), true);
    }

    /** Adds a file, or all that is in a folder, under {@code name}. */
    void add(Path source, String name) throws IOException {
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                addFile(file, Path.of(name).resolve(source.relativize(file)).normalize());
            }
        }
    }

    private void addFile(Path file, Path name) throws IOException {
        // Not the boot jars: Quarkus finds a program's folder from where those are.
        boolean library = name.toString().matches(".*/lib/(main|launcher/lib)/[^/]+");
        Path same = library ? nameByContent.putIfAbsent(digest(file), name) : null;
        byte link = symbolicLinks ? TarConstants.LF_SYMLINK : TarConstants.LF_LINK;
        TarArchiveEntry entry = new TarArchiveEntry(name.toString(), same == null ? TarConstants.LF_NORMAL : link);
        entry.setMode(Files.isExecutable(file) ? 0755 : 0644);
        entry.setNames("root", "root");
        if (same == null) {
            entry.setSize(Files.size(file));
            tar.putArchiveEntry(entry);
            Files.copy(file, tar);
        } else {
            entry.setLinkName((symbolicLinks ? name.resolveSibling(".").relativize(same) : same).toString());
            tar.putArchiveEntry(entry);
        }
        tar.closeArchiveEntry();
    }

    private static String digest(Path file) throws IOException {
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws IOException {
        tar.close();
    }
}
