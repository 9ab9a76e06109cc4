package dev.sluice.edge.message;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Holds one message while the filter works on it: in memory if it is small, else in a file that closing deletes. */
public final class Spool extends OutputStream {
    private static final int MOST_IN_MEMORY = 64 * 1024;

    private final Path folder;
    private final ByteArrayOutputStream start = new ByteArrayOutputStream(8 * 1024);
    private OutputStream out = start;
    private @Nullable Path file;

    public Spool(Path folder) {
        this.folder = folder;
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (file == null && start.size() + length > MOST_IN_MEMORY) {
            file = Files.createTempFile(folder, "message", "");
            out = new BufferedOutputStream(Files.newOutputStream(file));
            start.writeTo(out);
        }
        out.write(bytes, offset, length);
    }

    /** What was written. */
    public RawMessage message() throws IOException {
        out.flush();
        return file == null ? RawMessage.of(start.toByteArray()) : RawMessage.of(file);
    }

    @Override
    public void close() throws IOException {
        try {
            out.close();
        } finally {
            if (file != null) {
                Files.deleteIfExists(file);
            }
        }
    }
}
