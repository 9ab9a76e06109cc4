package dev.sluice.mail.message;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A message's bytes, in memory or in a file. They can be read any number of times. */
public final class RawMessage {
    private final Source source;
    private final long size;

    private interface Writer {
        void writeTo(OutputStream out) throws IOException;
    }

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

    /** Its SHA-256, in hex. */
    public String digest() throws IOException {
        return digestOf(this::writeTo);
    }

    /** The same for its body alone. */
    public String bodyDigest() throws IOException {
        return digestOf(out -> {
            try (MessageReader reader = new MessageReader(this)) {
                reader.skipHeader();
                reader.transferRest(out);
            }
        });
    }

    public void writeTo(OutputStream out) throws IOException {
        try (InputStream in = open()) {
            in.transferTo(out);
        }
    }

    /** The stream supports {@code mark}. */
    public InputStream open() throws IOException {
        return source.open();
    }

    private static String digestOf(Writer writer) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            writer.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
