package dev.sluice.edge.log;

import io.micrometer.core.instrument.Counter;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The records that Kafka has not taken, on disk and oldest first. They are in several files, so that the oldest can be
 * dropped whole. No position is stored: after a restart a file is sent from its start, and the reader drops the repeats.
 */
final class Unsent implements Closeable {
    private static final Logger LOG = Logger.getLogger(Unsent.class);

    /** A frame is the length and the checksum of the rest, then the domain's id, then the record. */
    private static final int HEAD = 2 * Integer.BYTES;

    private static final int FILES = 64;
    private static final int READ_BYTES = 1 << 20;

    private final Path folder;
    private final long limit;
    private final Counter dropped;
    private final Deque<Part> parts = new ArrayDeque<>();
    private volatile long bytes;
    private long nextNumber;
    private boolean unsynced;

    /** Open on the newest part, unless that takes no more. */
    private @Nullable FileChannel appending;

    /** One record, with the id of its domain. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Entry(long domainId, byte[] json) {}

    /** The oldest entries, and where they end. */
    record Batch(List<Entry> entries, Path file, long end) {}

    private static final class Part {
        final Path file;
        long size;
        long sent;

        Part(Path file, long size) {
            this.file = file;
            this.size = size;
        }
    }

    Unsent(Path folder, long limit, Counter dropped) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.limit = limit;
        this.dropped = dropped;
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                String name = file.getFileName().toString();
                if (name.matches("[0-9]{18}")) {
                    parts.add(new Part(file, Files.size(file)));
                    nextNumber = Long.parseLong(name) + 1;
                }
            }
        }
        bytes = parts.stream().mapToLong(part -> part.size).sum();
    }

    /** How much is on disk. */
    long bytes() {
        return bytes;
    }

    /** Adds the entries, and drops the oldest to make room. Those that cannot be written are counted as dropped. */
    synchronized void append(List<Entry> entries) throws IOException {
        int done = 0;
        try {
            while (done < entries.size()) {
                int end = done;
                int length = 0;
                while (end < entries.size() && length < Math.min(limit / FILES, READ_BYTES)) {
                    length += HEAD + Long.BYTES + entries.get(end++).json().length;
                }
                write(frames(entries.subList(done, end), length));
                done = end;
            }
        } catch (IOException e) {
            dropped.increment(entries.size() - done);
            stopAppending();
            throw e;
        } finally {
            notifyAll();
        }
    }

    /** Waits a while for entries. They stay until they are {@link #taken}. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    synchronized Optional<Batch> oldest(Duration patience) throws InterruptedException, IOException {
        if (parts.isEmpty()) {
            wait(patience.toMillis());
        }
        Part part = parts.peek();
        return part == null ? Optional.empty() : Optional.of(read(part, part.sent));
    }

    synchronized void taken(Batch batch) throws IOException {
        Part part = parts.peek();
        // Otherwise it was dropped meanwhile.
        if (part != null && part.file.equals(batch.file())) {
            part.sent = batch.end();
            if (part.sent >= part.size) {
                removeOldest();
            }
        }
    }

    /** Makes what was appended outlast a crash of the machine. */
    synchronized void sync() throws IOException {
        if (unsynced && !parts.isEmpty()) {
            if (appending != null) {
                appending.force(false);
            }
            try (FileChannel names = FileChannel.open(folder)) {
                names.force(true);
            }
        }
        unsynced = false;
    }

    /** It can be appended to again. */
    @Override
    public synchronized void close() throws IOException {
        sync();
        stopAppending();
    }

    private void write(ByteBuffer frames) throws IOException {
        int length = frames.remaining();
        while (bytes + length > limit && !parts.isEmpty()) {
            dropOldest();
        }
        if (appending != null && parts.getLast().size >= limit / FILES) {
            close();
        }
        if (appending == null) {
            Path file = folder.resolve(String.format(Locale.ROOT, "%018d", nextNumber++));
            appending = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            parts.add(new Part(file, 0));
        }
        while (frames.hasRemaining()) {
            appending.write(frames);
        }
        parts.getLast().size += length;
        bytes = bytes() + length;
        unsynced = true;
    }

    private void dropOldest() throws IOException {
        Part part = parts.getFirst();
        for (long position = part.sent; position < part.size; ) {
            Batch batch = read(part, position);
            dropped.increment(batch.entries().size());
            position = batch.end();
        }
        removeOldest();
    }

    private void removeOldest() throws IOException {
        if (parts.size() == 1) {
            stopAppending();
        }
        Part part = parts.remove();
        bytes = bytes() - part.size;
        Files.deleteIfExists(part.file);
    }

    private void stopAppending() throws IOException {
        FileChannel open = appending;
        appending = null;
        if (open != null) {
            open.close();
        }
    }

    private static ByteBuffer frames(List<Entry> entries, int length) {
        ByteBuffer frames = ByteBuffer.allocate(length);
        for (Entry entry : entries) {
            int start = frames.position();
            int size = Long.BYTES + entry.json().length;
            frames.putInt(size).putInt(0).putLong(entry.domainId()).put(entry.json());
            frames.putInt(start + Integer.BYTES, checksum(frames.array(), start + HEAD, size));
        }
        return frames.flip();
    }

    /** A frame that a crash tore, or that is damaged, ends its file. */
    private Batch read(Part part, long position) throws IOException {
        ByteBuffer frames = ByteBuffer.wrap(bytesAt(part, position));
        List<Entry> entries = new ArrayList<>();
        while (frames.remaining() >= HEAD) {
            int start = frames.position() + HEAD;
            int size = frames.getInt(start - HEAD);
            if (size < Long.BYTES
                    || size > frames.limit() - start
                    || frames.getInt(start - Integer.BYTES) != checksum(frames.array(), start, size)) {
                break;
            }
            entries.add(new Entry(
                    frames.getLong(start), Arrays.copyOfRange(frames.array(), start + Long.BYTES, start + size)));
            frames.position(start + size);
        }
        if (entries.isEmpty() && position < part.size) {
            LOG.warnf("The last %d bytes of %s are damaged, and are dropped", part.size - position, part.file);
            dropped.increment();
            return new Batch(entries, part.file, part.size);
        }
        return new Batch(entries, part.file, position + frames.position());
    }

    private static byte[] bytesAt(Part part, long position) throws IOException {
        try (InputStream file = Files.newInputStream(part.file)) {
            file.skipNBytes(position);
            return file.readNBytes((int) Math.min(READ_BYTES, part.size - position));
        } catch (NoSuchFileException | EOFException removedByHand) {
            return new byte[0];
        }
    }

    private static int checksum(byte[] bytes, int start, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, start, length);
        return (int) checksum.getValue();
    }
}
