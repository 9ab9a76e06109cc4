package dev.sluice.edge.follow;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;

/** Reads a file through a window that moves, since one mapping holds no more than 2 GiB. */
final class MappedFile {
    private final FileChannel channel;
    private final long size;
    private final int windowSize;
    private long windowStart;
    private ByteBuffer window;

    MappedFile(FileChannel channel, int windowSize) throws IOException {
        this.channel = channel;
        this.size = channel.size();
        this.windowSize = windowSize;
        this.window = map(0, size);
    }

    /** What is not read yet: half a window of it at least, or all. */
    ByteBuffer rest() throws IOException {
        if (window.position() > windowSize / 2) {
            windowStart += window.position();
            window = map(windowStart, size);
        }
        return window;
    }

    /** Whether the file ends with the CRC-32C of all before that. */
    boolean hasItsChecksum() throws IOException {
        long end = size - Integer.BYTES;
        CRC32C checksum = new CRC32C();
        for (long start = 0; start < end; start += windowSize) {
            checksum.update(
                    start == windowStart ? window.slice(0, (int) Math.min(windowSize, end - start)) : map(start, end));
        }
        return (int) checksum.getValue() == map(end, size).getInt();
    }

    private ByteBuffer map(long start, long end) throws IOException {
        return channel.map(FileChannel.MapMode.READ_ONLY, start, Math.min(windowSize, end - start));
    }
}
