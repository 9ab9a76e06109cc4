package dev.sluice.engine.packed;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A hash table in three arrays, in which several rows may have one key. In a large view each object that a lookup follows is
 * a cache miss, and each that it holds is work for the collector. Here a key that is absent costs one miss at most, and a
 * row three. Not thread-safe.
 */
public final class PackedTable {
    private static final int EMPTY = 0;
    private static final int REMOVED = 1;
    private static final int FIRST_PLACE = 2;
    private static final int SLOTS_PER_WORD = 8;
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

    /** The rows, up to {@link #end}. It is only ever appended to: a removed row stays until the next rebuild. */
    private byte[] bytes;

    /** Linear probing. A slot's {@link #placeBits} say where a row starts, and its others are from the key's hash. */
    private int[] slots;

    /** A Bloom filter of the keys, with a word for every eight slots. Most lookups find nothing, and end here. */
    private long[] filter;

    private int placeBits;
    private int end;
    private int liveBytes;
    private int size;

    /** Rows that were given a slot and bits of the filter, removed ones too. */
    private int linked;

    public PackedTable() {
        this(new byte[0]);
    }

    /** Takes over what {@link #save} gave, as it is. */
    public PackedTable(byte[] rows) {
        size = (int) Row.all(rows).count();
        liveBytes = rows.length;
        index(rows, size);
    }

    public Row add(Key key, byte[] value) {
        int length = Row.length(key, value);
        makeRoom(length);
        Row row = Row.write(key, value, bytes, end);
        link(key.hash, length);
        liveBytes += length;
        size++;
        return row;
    }

    /** Any row with this key. */
    public @Nullable Row find(Key key) {
        int slot = slotOf(key.hash, row -> row.has(key));
        return slot < 0 ? null : row(slot);
    }

    public void forEach(Key key, Consumer<Row> action) {
        slotOf(key.hash, row -> {
            if (row.has(key)) {
                action.accept(row);
            }
            return false;
        });
    }

    /** Finds the rows with this {@link Row#hash}, for an index that keeps no keys of its own. */
    public void forEachWithHash(int hash, Consumer<Row> action) {
        slotOf(hash, row -> {
            if (row.hash() == hash) {
                action.accept(row);
            }
            return false;
        });
    }

    /** Removes and gives one row with this key that is {@code wanted}. */
    public @Nullable Row remove(Key key, Predicate<Row> wanted) {
        int slot = slotOf(key.hash, row -> row.has(key) && wanted.test(row));
        if (slot < 0) {
            return null;
        }
        Row row = row(slot);
        slots[slot] = REMOVED;
        liveBytes -= row.length();
        size--;
        if (liveBytes < bytes.length / 8) {
            rebuild(0);
        }
        return row;
    }

    public int size() {
        return size;
    }

    /**
     * The rows as they are now, one after the other. The call copies only the slots. The rest is done by whoever asks, on
     * any thread, while the table changes.
     */
    public Supplier<byte[]> save() {
        int[] slotsNow = slots.clone();
        byte[] bytesNow = bytes;
        int placeBitsNow = placeBits;
        int length = liveBytes;
        return () -> gather(slotsNow, placeBitsNow, bytesNow, length);
    }

    private int slotOf(int hash, Predicate<Row> wanted) {
        int home = home(hash);
        if ((~filter[home / SLOTS_PER_WORD] & filterBits(hash)) != 0) {
            return -1;
        }
        for (int slot = home; slots[slot] != EMPTY; slot = after(slot)) {
            if (((slots[slot] ^ hash) & ~placeBits) == 0 && slots[slot] != REMOVED && wanted.test(row(slot))) {
                return slot;
            }
        }
        return -1;
    }

    /** Spare room is much of a large view's memory, so the arrays grow in small steps. Copying the rows is the cheap one. */
    private void makeRoom(int length) {
        if (linked + 1 >= slots.length / 5 * 4) {
            rebuild(length);
        } else if (length > bytes.length - end) {
            int capacity = withSpareRoom(end, length);
            if (capacity <= placeBits - FIRST_PLACE && end - liveBytes <= liveBytes / 8) {
                bytes = Arrays.copyOf(bytes, capacity);
            } else {
                rebuild(length);
            }
        }
    }

    /** Moves the live rows to new arrays, with room for {@code extra} bytes and more. */
    private void rebuild(int extra) {
        index(gather(slots, placeBits, bytes, withSpareRoom(liveBytes, extra)), size + size / 3);
    }

    private static int withSpareRoom(int used, int extra) {
        return (int) Math.min(Math.addExact(used, extra) + used / 16L, LARGEST_ARRAY);
    }

    private static byte[] gather(int[] slots, int placeBits, byte[] bytes, int capacity) {
        ByteBuffer rows = ByteBuffer.allocate(capacity);
        for (int slot : slots) {
            if (holdsRow(slot)) {
                new Row(bytes, (slot & placeBits) - FIRST_PLACE).copyTo(rows);
            }
        }
        return rows.array();
    }

    /** Starts anew from an array that begins with the live rows, with slots enough for {@code room} of them. */
    private void index(byte[] rows, int room) {
        bytes = rows;
        filter = new long[(room + room / 4 + 6) / SLOTS_PER_WORD + 1];
        slots = new int[filter.length * SLOTS_PER_WORD];
        placeBits = -1 >>> Integer.numberOfLeadingZeros(rows.length + FIRST_PLACE);
        end = 0;
        linked = 0;
        while (end < liveBytes) {
            Row row = new Row(rows, end);
            link(row.hash(), row.length());
        }
    }

    /** Gives a slot to the row at the end. */
    private void link(int hash, int length) {
        int slot = home(hash);
        filter[slot / SLOTS_PER_WORD] |= filterBits(hash);
        while (holdsRow(slots[slot])) {
            slot = after(slot);
        }
        slots[slot] = (hash & ~placeBits) | (FIRST_PLACE + end);
        end += length;
        linked++;
    }

    /** It differs by the table's size. Otherwise rows that are added in a larger table's order would pile up. */
    private int home(int hash) {
        return (int) (((Hashing.mix(hash, slots.length) >>> 32) * slots.length) >>> 32);
    }

    private int after(int slot) {
        return slot + 1 == slots.length ? 0 : slot + 1;
    }

    private Row row(int slot) {
        return new Row(bytes, (slots[slot] & placeBits) - FIRST_PLACE);
    }

    private static long filterBits(int hash) {
        return (1L << (hash >>> 26)) | (1L << ((hash >>> 20) & 63));
    }

    private static boolean holdsRow(int slot) {
        return slot != EMPTY && slot != REMOVED;
    }
}
