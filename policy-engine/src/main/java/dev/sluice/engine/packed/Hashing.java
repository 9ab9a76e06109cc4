package dev.sluice.engine.packed;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Hashes under a seed of the index's own, so that nobody can prepare a list whose entries all collide. */
public final class Hashing {
    private static final long ODD = 0x9e3779b97f4a7c15L;
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    // A native image fixes this when it is built, and a random generator may not be kept in one.
    private static final long SEED = mix(System.nanoTime(), System.identityHashCode(Hashing.class));

    private Hashing() {}

    public static int ofWord(long word) {
        return (int) (((word ^ SEED) * ODD) >>> 32);
    }

    static int ofBytes(byte[] bytes, int from, int to) {
        long hash = mix(SEED, to - from);
        int i = from;
        for (; i + Integer.BYTES <= to; i += Integer.BYTES) {
            // Whole words of eight bytes would let a difference in one word's top bit be undone by the next word.
            hash = mix(hash, Integer.toUnsignedLong((int) INT.get(bytes, i)));
        }
        for (; i < to; i++) {
            hash = mix(hash, bytes[i]);
        }
        return (int) hash;
    }

    static long mix(long hash, long value) {
        long product = (hash ^ value) * ODD;
        return product ^ (product >>> 32);
    }
}
