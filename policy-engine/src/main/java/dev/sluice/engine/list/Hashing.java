package dev.sluice.engine.list;

/** Hashes under a seed of the index's own, so that nobody can prepare a list whose entries all share one chain. */
final class Hashing {
    private static final long ODD = 0x9e3779b97f4a7c15L;

    // A native image fixes this when it is built, and a random generator may not be kept in one.
    private static final long SEED = mix(System.nanoTime(), System.identityHashCode(Hashing.class));

    private Hashing() {}

    static int ofText(String text) {
        long hash = SEED;
        for (int i = 0; i < text.length(); i++) {
            hash = mix(hash, text.charAt(i));
        }
        return (int) hash;
    }

    static int ofRange(long high, long low, int bits) {
        return (int) mix(mix(mix(SEED, high), low), bits);
    }

    static int ofWord(long word) {
        return (int) (((word ^ SEED) * ODD) >>> 32);
    }

    private static long mix(long hash, long value) {
        long product = (hash ^ value) * ODD;
        return product ^ (product >>> 32);
    }
}
