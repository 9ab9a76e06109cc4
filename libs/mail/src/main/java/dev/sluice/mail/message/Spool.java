package dev.sluice.mail.message;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Holds one message while the filter works on it: in memory if it is small, else in a file that closing deletes. After a
 * failure, as on a full disk, it goes on taking bytes, so that the sender gets to the end of its data and an answer.
 */
public final class Spool extends OutputStream {
    private static final int MOST_IN_MEMORY = 64 * 1024;

    private final Path folder;
    private final ByteArrayOutputStream start = new ByteArrayOutputStream(8 * 1024);
    private OutputStream out = start;
    private @Nullable Path file;
    private @Nullable IOException failure;

    public Spool(Path folder) {
        this.folder = folder;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        if (failure != null) {
            return;
        }
        try {
            if (file == null && start.size() + length > MOST_IN_MEMORY) {
                file = Files.createTempFile(folder, "message", "");
                out = new BufferedOutputStream(Files.newOutputStream(file));
                start.writeTo(out);
            }
            out.write(bytes, offset, length);
        } catch (IOException e) {
            failure = e;
        }
    }

    /** What was written. If not all of it could be kept, reading it fails with the cause. */
    public RawMessage message() {
        try {
            if (failure == null) {
                out.flush();
                return file == null ? RawMessage.of(start.toByteArray()) : RawMessage.of(file);
            }
        } catch (IOException e) {
            failure = e;
        }
        return RawMessage.unreadable(new IOException("cannot spool the message: " + failure.getMessage(), failure));
    }

    @Override
    public void close() throws IOException {
        try {
            out.close();
        } catch (IOException e) {
            // Closing tries the failed write again.
            failure = e;
        } finally {
            if (file != null) {
                Files.deleteIfExists(file);
            }
        }
    }
}
