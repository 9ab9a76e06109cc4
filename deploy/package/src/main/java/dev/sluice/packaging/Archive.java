package dev.sluice.packaging;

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

/** A tar.gz in which equal files are hard links. The five programs share most of their libraries. */
final class Archive implements AutoCloseable {
    private final TarArchiveOutputStream tar;
    private final Map<String, String> nameByContent = new HashMap<>();

    Archive(OutputStream out) throws IOException {
        GzipParameters gzip = new GzipParameters();
        // Nearly all of it is jars, which are compressed already.
        gzip.setCompressionLevel(Deflater.BEST_SPEED);
        tar = new TarArchiveOutputStream(new GzipCompressorOutputStream(out, gzip));
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    }

    /** Adds a file, or all that is in a folder, under {@code name}. */
    void add(Path source, String name) throws IOException {
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                addFile(file, file.equals(source) ? name : name + "/" + source.relativize(file));
            }
        }
    }

    private void addFile(Path file, String name) throws IOException {
        String same = nameByContent.putIfAbsent(digest(file), name);
        TarArchiveEntry entry = new TarArchiveEntry(name, same == null ? TarConstants.LF_NORMAL : TarConstants.LF_LINK);
        entry.setMode(Files.isExecutable(file) ? 0755 : 0644);
        if (same == null) {
            entry.setSize(Files.size(file));
            tar.putArchiveEntry(entry);
            Files.copy(file, tar);
        } else {
            entry.setLinkName(same);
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
