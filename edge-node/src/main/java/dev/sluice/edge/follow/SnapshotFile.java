package dev.sluice.edge.follow;

import static dev.sluice.edge.follow.SnapshotRecords.writeBytes;
import static dev.sluice.edge.follow.SnapshotRecords.writeText;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** The snapshot's format: a magic word, a version, the position, the {@link SnapshotRecords}, and a CRC-32C of all that. */
final class SnapshotFile {
    private static final long MAGIC =
            ByteBuffer.wrap("SLUICESN".getBytes(US_ASCII)).getLong();
    private static final int VERSION = 4;
    /**
     * Older versions have the same layout, but their nodes read past fields that they did not know: version 3 past the mark
     * of a mailing list, and version 2 past discard rules and verified entries too. So the topic is read anew.
     */
    private static final int OLDEST_VERSION = 2;

    private static final int BUFFER = 1 << 16;

    private SnapshotFile() {}

    /** Replaces the file at once: a crash leaves the old snapshot or the new one. */
    static void write(Path file, Snapshot snapshot) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (FileChannel channel = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE)) {
            CRC32C checksum = new CRC32C();
            DataOutputStream out = new DataOutputStream(new BufferedOutputStream(
                    new CheckedOutputStream(Channels.newOutputStream(channel), checksum), BUFFER));
            writeHead(out, snapshot);
            SnapshotRecords.write(out, snapshot.view());
            out.flush();
            out.writeInt((int) checksum.getValue());
            out.flush();
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(file.toAbsolutePath().getParent())) {
            folder.force(true);
        }
    }

    /** Throws {@link IOException}, with the cause, for a file that is damaged, of another version or too large. */
    static Replica read(Path file, LongPredicate hasRoomFor) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            int version = verify(channel);
            Replica replica = readAfterVersion(new SnapshotInput(
                    stream(channel.position(Long.BYTES + Integer.BYTES)), channel.size(), hasRoomFor));
            replica.skipped.overflowed |= version < VERSION;
            return replica;
        } catch (EOFException e) {
            throw new IOException("it ends in the middle of a record", e);
        } catch (RuntimeException e) {
            throw new IOException("it cannot be read: " + e, e);
        }
    }

    /** Returns the version. */
    private static int verify(FileChannel channel) throws IOException {
        CRC32C checksum = new CRC32C();
        DataInputStream in = new DataInputStream(new CheckedInputStream(stream(channel), checksum));
        long left = channel.size() - Long.BYTES - 2 * Integer.BYTES;
        if (left < 0 || in.readLong() != MAGIC) {
            throw new IOException("it is not a snapshot");
        }
        int version = in.readInt();
        if (version > VERSION || version < OLDEST_VERSION) {
            throw new IOException("it has version %d, and this node reads %d".formatted(version, VERSION));
        }
        for (byte[] chunk = new byte[BUFFER]; left > 0; left -= BUFFER) {
            in.readFully(chunk, 0, (int) Math.min(left, BUFFER));
        }
        if ((int) checksum.getValue() != in.readInt()) {
            throw new IOException("its checksum is wrong");
        }
        return version;
    }

    private static InputStream stream(FileChannel channel) {
        return new BufferedInputStream(Channels.newInputStream(channel), BUFFER);
    }

    private static void writeHead(DataOutputStream out, Snapshot snapshot) throws IOException {
        out.writeLong(MAGIC);
        out.writeInt(VERSION);
        writeText(out, snapshot.topicId());
        out.writeLong(snapshot.generation());
        out.writeLong(snapshot.position());
        out.writeLong(snapshot.syncedAt().toEpochMilli());
        out.writeBoolean(snapshot.skipped().overflowed);
        out.writeInt(snapshot.skipped().records.size());
        for (Map.Entry<String, byte[]> record : snapshot.skipped().records.entrySet()) {
            writeText(out, record.getKey());
            writeBytes(out, record.getValue());
        }
    }

    private static Replica readAfterVersion(SnapshotInput in) throws IOException {
        String topicId = in.readText();
        long generation = in.readLong();
        long position = in.readLong();
        Instant syncedAt = Instant.ofEpochMilli(in.readLong());
        boolean overflowed = in.readBoolean();
        Map<String, byte[]> skipped = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            skipped.put(in.readText(), in.readBytes());
        }
        Replica replica = new Replica(SnapshotRecords.read(in), topicId, new Skipped(skipped, overflowed), syncedAt);
        replica.generation = generation;
        replica.position = position;
        return replica;
    }
}
