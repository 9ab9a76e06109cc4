package dev.sluice.mail.message;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A message's bytes, in memory or in a file. They can be read any number of times. */
public final class RawMessage {
    private final Source source;
    private final long size;

    private interface Source {
        InputStream open() throws IOException;
    }

    private RawMessage(Source source, long size) {
        this.source = source;
        this.size = size;
    }

    public static RawMessage of(byte[] bytes) {
        return new RawMessage(() -> new ByteArrayInputStream(bytes), bytes.length);
    }

    public static RawMessage of(Path file) throws IOException {
        return new RawMessage(() -> new BufferedInputStream(Files.newInputStream(file)), Files.size(file));
    }

    static RawMessage unreadable(IOException cause) {
        return new RawMessage(
                () -> {
                    throw cause;
                },
                0);
    }

    public long size() {
        return size;
    }

    public void writeTo(OutputStream out) throws IOException {
        try (InputStream in = open()) {
            in.transferTo(out);
        }
    }

    /** The stream supports {@code mark}. */
    InputStream open() throws IOException {
        return source.open();
    }
}
