package dev.sluice.engine.packed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A key and a value among a table's bytes, after their lengths in four bytes and one. A row never changes, and neither may
 * this layout: snapshots hold it.
 */
public final class Row {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int HEAD = Integer.BYTES + 1;

    private final byte[] bytes;
    private final int start;
    private final int keyEnd;

    Row(byte[] bytes, int start) {
        this.bytes = bytes;
        this.start = start;
        this.keyEnd = start + HEAD + (int) INT.get(bytes, start);
    }

    /** The rows that {@link PackedTable#save} gave. */
    public static Stream<Row> all(byte[] rows) {
        return IntStream.iterate(0, start -> start < rows.length, start -> start + new Row(rows, start).length())
                .mapToObj(start -> new Row(rows, start));
    }

    static int length(Key key, byte[] value) {
        return HEAD + key.bytes.length + value.length;
    }

    static Row write(Key key, byte[] value, byte[] bytes, int start) {
        if (value.length > Byte.MAX_VALUE) {
            throw new IllegalArgumentException("a row's value cannot have " + value.length + " bytes");
        }
        ByteBuffer.wrap(bytes, start, length(key, value))
                .putInt(key.bytes.length)
                .put((byte) value.length)
                .put(key.bytes)
                .put(value);
        return new Row(bytes, start);
    }

    public ByteBuffer key() {
        return ByteBuffer.wrap(bytes, start + HEAD, keyEnd - start - HEAD);
    }

    public String keyText() {
        return new String(bytes, start + HEAD, keyEnd - start - HEAD, UTF_8);
    }

    public ByteBuffer value() {
        return ByteBuffer.wrap(bytes, keyEnd, valueLength());
    }

    boolean has(Key key) {
        return Arrays.equals(bytes, start + HEAD, keyEnd, key.bytes, 0, key.bytes.length);
    }

    /** Of the key, under a seed that lasts as long as the process. */
    public int hash() {
        return Hashing.ofBytes(bytes, start + HEAD, keyEnd);
    }

    int length() {
        return keyEnd + valueLength() - start;
    }

    void copyTo(ByteBuffer target) {
        target.put(bytes, start, length());
    }

    private int valueLength() {
        return bytes[start + HEAD - 1];
    }
}
