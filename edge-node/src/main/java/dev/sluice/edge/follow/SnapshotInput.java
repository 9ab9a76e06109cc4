package dev.sluice.edge.follow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongPredicate;

/** Reads a snapshot's values, and refuses one that the file cannot hold or that the heap has no room for. */
final class SnapshotInput extends DataInputStream {
    private final long fileSize;
    private final LongPredicate hasRoomFor;

    SnapshotInput(InputStream in, long fileSize, LongPredicate hasRoomFor) {
        super(in);
        this.fileSize = fileSize;
        this.hasRoomFor = hasRoomFor;
    }

    String readText() throws IOException {
        return new String(readBytes(), UTF_8);
    }

    byte[] readBytes() throws IOException {
        int length = readInt();
        if (length < 0 || length > fileSize) {
            throw new IOException("it holds a value of %d bytes, and has only %d".formatted(length, fileSize));
        }
        // A list's index takes up to as much again as its rows.
        if (!hasRoomFor.test(2L * length)) {
            throw new IOException("it does not fit in the heap");
        }
        byte[] bytes = new byte[length];
        readFully(bytes);
        return bytes;
    }
}
