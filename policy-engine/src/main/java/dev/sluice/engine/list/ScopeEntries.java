package dev.sluice.engine.list;

import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.IpPattern;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The entries of one scope: a hash table by pattern, and an index of those that are wildcards. */
final class ScopeEntries {
    private @Nullable Stored[] chains = new Stored[2];

    /** For each chain, one bit from the hash of each entry that it has or had. It stays in the cache when chains do not. */
    private byte[] tags = new byte[2];

    private @Nullable MaskIndex masks;

    /** The prefix lengths of the IP entries, so that a client is looked up once for each. It is not cleared by removals. */
    private @Nullable BitSet prefixes;

    /** The entries as last copied, until one changes. Copying every scope for each snapshot would hold updates up. */
    private @Nullable List<Stored> copied;

    private int size;
    private int blocks;
    private int enforced;

    void put(Stored entry) {
        remove(entry);
        if (size >= chains.length) {
            grow();
        }
        link(entry);
        count(entry, 1);
        if (entry instanceof Stored.Mask mask) {
            masks = masks == null ? new MaskIndex() : masks;
            masks.add(mask);
        } else if (entry instanceof Stored.Ip ip) {
            prefixes = prefixes == null ? new BitSet() : prefixes;
            prefixes.set(ip.range.bits());
        }
    }

    void remove(Stored key) {
        int slot = key.hash & (chains.length - 1);
        Stored before = null;
        Stored entry = chains[slot];
        while (entry != null && !entry.hasKeyOf(key)) {
            before = entry;
            entry = entry.next;
        }
        if (entry == null) {
            return;
        }
        if (before == null) {
            chains[slot] = entry.next;
        } else {
            before.next = entry.next;
        }
        count(entry, -1);
        if (entry instanceof Stored.Mask mask && masks != null) {
            masks.remove(mask);
            masks = masks.isEmpty() ? null : masks;
        }
    }

    void forEachMatch(SenderForm sender, Consumer<Stored> action) {
        forEachEqual(sender.address(), action);
        forEachEqual(sender.atDomain(), action);
        if (masks == null) {
            return;
        }
        masks.forEachMatch(sender.address(), action);
        String unicode = sender.inUnicode();
        if (!unicode.equals(sender.address())) {
            masks.forEachMatch(unicode, mask -> {
                if (!AddressText.isAscii(mask.text)) {
                    action.accept(mask);
                }
            });
        }
    }

    void forEachMatch(IpPattern client, Consumer<Stored> action) {
        if (prefixes == null) {
            return;
        }
        for (int bits = prefixes.nextSetBit(0); bits >= 0; bits = prefixes.nextSetBit(bits + 1)) {
            int hash = Hashing.ofRange(
                    client.high() & IpPattern.mask(bits), client.low() & IpPattern.mask(bits - 64), bits);
            for (Stored entry = chainFor(hash); entry != null; entry = entry.next) {
                if (entry.hash == hash && entry instanceof Stored.Ip ip && ip.range.contains(client)) {
                    action.accept(entry);
                }
            }
        }
    }

    int size() {
        return size;
    }

    int count(Kind kind) {
        return kind == Kind.BLOCK ? blocks : size - blocks;
    }

    boolean hasEnforced() {
        return enforced > 0;
    }

    /** Readers may race here: each makes the same list, which is immutable. */
    List<Stored> copy() {
        List<Stored> copy = copied == null ? List.copyOf(walk()) : copied;
        copied = copy;
        return copy;
    }

    private List<Stored> walk() {
        List<Stored> all = new ArrayList<>(size);
        for (Stored first : chains) {
            for (Stored entry = first; entry != null; entry = entry.next) {
                all.add(entry);
            }
        }
        return all;
    }

    private void forEachEqual(String text, Consumer<Stored> action) {
        int hash = Hashing.ofText(text);
        for (Stored entry = chainFor(hash); entry != null; entry = entry.next) {
            if (entry.hash == hash && entry.isExactly(text)) {
                action.accept(entry);
            }
        }
    }

    private @Nullable Stored chainFor(int hash) {
        int slot = hash & (chains.length - 1);
        return (tags[slot] & tag(hash)) == 0 ? null : chains[slot];
    }

    private static byte tag(int hash) {
        return (byte) (1 << (hash >>> 29));
    }

    private void count(Stored entry, int change) {
        copied = null;
        size += change;
        blocks += entry.block ? change : 0;
        enforced += entry.enforced ? change : 0;
    }

    private void grow() {
        List<Stored> all = walk();
        chains = new Stored[chains.length * 2];
        tags = new byte[chains.length];
        all.forEach(this::link);
    }

    private void link(Stored entry) {
        int slot = entry.hash & (chains.length - 1);
        entry.next = chains[slot];
        chains[slot] = entry;
        tags[slot] |= tag(entry.hash);
    }
}
