package dev.sluice.engine.list;

import dev.sluice.engine.packed.Hashing;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the masks that match an address without trying them all. Each mask is filed under one gram, a short piece of
 * its literal text that few other masks are filed under. An address can only match masks filed under its own grams.
 * The masks' text is in the scope's table alone, and is found there by its hash.
 */
final class MaskIndex {
    /** Gram lengths. A shorter gram is in more addresses, so it takes a mask only when the longer ones are crowded. */
    private static final int[] LENGTHS = {6, 3, 2, 1};

    private static final int[] COSTS = {1, 4, 64, 512};

    private @Nullable Mask[] chains = new Mask[8];

    /** For each chain, the signature bits that not all its masks have. Most probes end here, without a cache miss. */
    private long[] optional = new long[8];

    private int size;

    /** Bit i is set once a gram of {@code LENGTHS[i]} was used. */
    private int lengthsInUse;

    /** The node of a chain. */
    private static final class Mask {
        final int hash;
        final long signature;
        int gram;

        @Nullable
        Mask next;

        Mask(String text, int hash) {
            this.hash = hash;
            this.signature = signature(text);
        }
    }

    /** One bit for each literal character and pair of them. A mask fits only an address that has all its bits. */
    static long signature(String text) {
        long bits = 0;
        char before = '*';
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isWildcard(c)) {
                bits |= 1L << (c % 23);
                bits |= isWildcard(before) ? 0 : 1L << (23 + (before * 37 + c) % 41);
            }
            before = c;
        }
        return bits;
    }

    /** A mask that is added twice is held twice. */
    void add(String text, int hash) {
        Mask mask = new Mask(text, hash);
        if (++size * 2 > chains.length) {
            grow();
        }
        long lowestCost = Long.MAX_VALUE;
        int chosenLength = 0;
        for (int n = 0; n < LENGTHS.length && COSTS[n] < lowestCost; n++) {
            long window = 0;
            int run = 0;
            for (int i = 0; i < text.length() && COSTS[n] < lowestCost; i++) {
                char c = text.charAt(i);
                window = slide(window, c);
                run = isWildcard(c) ? 0 : run + 1;
                int gram = gram(window, LENGTHS[n]);
                long cost = run < LENGTHS[n] ? lowestCost : cost(gram, COSTS[n], lowestCost);
                if (cost < lowestCost) {
                    lowestCost = cost;
                    chosenLength = n;
                    mask.gram = gram;
                }
            }
        }
        lengthsInUse |= 1 << chosenLength;
        link(mask);
    }

    /** Removes the mask, however often it is held. Another with the same hash may go with it. */
    void remove(String text, int hash) {
        for (int length : LENGTHS) {
            long window = 0;
            for (int i = 0; i < text.length(); i++) {
                window = slide(window, text.charAt(i));
                unlink(gram(window, length) & (chains.length - 1), hash);
            }
        }
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Gives the hash of each mask that matches, perhaps more than once, and those of a few others. */
    void forEachCandidate(String address, long signature, IntConsumer action) {
        long absent = ~signature;
        for (int n = 0; n < LENGTHS.length; n++) {
            if ((lengthsInUse & (1 << n)) != 0) {
                probe(address, LENGTHS[n], absent, action);
            }
        }
    }

    private void probe(String address, int length, long absent, IntConsumer action) {
        long window = 0;
        for (int i = 0; i < address.length(); i++) {
            char c = address.charAt(i);
            window = slide(window, c);
            int gram = gram(window, length);
            int slot = gram & (chains.length - 1);
            if ((~optional[slot] & absent) != 0 || (length == 1 && address.indexOf(c) < i)) {
                continue;
            }
            for (Mask mask = chains[slot]; mask != null; mask = mask.next) {
                if (mask.gram == gram && (mask.signature & absent) == 0) {
                    action.accept(mask.hash);
                }
            }
        }
    }

    private void unlink(int slot, int hash) {
        Mask mask = chains[slot];
        chains[slot] = null;
        optional[slot] = 0;
        while (mask != null) {
            Mask next = mask.next;
            if (mask.hash == hash) {
                size--;
            } else {
                link(mask);
            }
            mask = next;
        }
    }

    private long cost(int gram, int costOfEach, long enough) {
        long cost = costOfEach;
        for (Mask mask = chains[gram & (chains.length - 1)]; mask != null && cost < enough; mask = mask.next) {
            cost += mask.gram == gram ? costOfEach : 0;
        }
        return cost;
    }

    private void grow() {
        @Nullable Mask[] old = chains;
        chains = new Mask[old.length * 2];
        optional = new long[chains.length];
        for (Mask first : old) {
            Mask mask = first;
            while (mask != null) {
                Mask next = mask.next;
                link(mask);
                mask = next;
            }
        }
    }

    private void link(Mask mask) {
        int slot = mask.gram & (chains.length - 1);
        mask.next = chains[slot];
        chains[slot] = mask;
        optional[slot] |= ~mask.signature;
    }

    private static long slide(long window, char c) {
        return (window << 8) | (c & 0xff);
    }

    private static int gram(long window, int length) {
        return Hashing.ofWord(window & ((1L << (8 * length)) - 1));
    }

    private static boolean isWildcard(char c) {
        return c == '*' || c == '?';
    }
}
