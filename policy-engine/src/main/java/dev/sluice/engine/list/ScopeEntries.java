package dev.sluice.engine.list;

import dev.sluice.engine.packed.Key;
import dev.sluice.engine.packed.PackedTable;
import dev.sluice.engine.packed.Row;
import dev.sluice.engine.sender.Glob;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.IpPattern;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The entries of one scope: a table by pattern, and an index that says which of its wildcards fit an address. */
final class ScopeEntries {
    /** An IPv6 range holds no IPv4 client, and the prefix of every IPv4 range is longer than this. */
    private static final int V4_PREFIX = 96;

    private final PackedTable table;
    private @Nullable MaskIndex masks;

    /** The prefix lengths of the IP entries, so that a client is looked up once for each. It is not cleared by removals. */
    private @Nullable BitSet prefixes;

    private int blocks;
    private int enforced;

    ScopeEntries() {
        table = new PackedTable();
    }

    /** From what {@link #save} gave. */
    ScopeEntries(byte[] rows) {
        table = new PackedTable(rows);
        Row.all(rows).forEach(row -> note(Stored.read(row), row));
    }

    void put(EntryRecord record) {
        Stored entry = Stored.of(record);
        Key key = PatternKeys.of(record.pattern());
        remove(key, entry);
        note(entry, table.add(key, entry.bytes()));
    }

    void remove(EntryRecord record) {
        remove(PatternKeys.of(record.pattern()), Stored.of(record));
    }

    private void remove(Key key, Stored entry) {
        Row row = table.remove(key, entry::isIn);
        if (row == null) {
            return;
        }
        count(Stored.read(row), -1);
        MaskIndex index = masks;
        if (entry.shape() == Shape.WILDCARD && index != null) {
            int hash = row.hash();
            index.remove(row.keyText(), hash);
            forEachMask(hash, left -> index.add(left.keyText(), hash));
            masks = index.isEmpty() ? null : index;
        }
    }

    /** May report a row more than once. */
    void forEachMatch(Sender sender, Consumer<Row> action) {
        table.forEach(sender.address(), action);
        table.forEach(sender.domain(), action);
        if (masks == null) {
            return;
        }
        String address = sender.form().address();
        masks.forEachCandidate(
                address,
                sender.signature(),
                hash -> forEachMask(hash, row -> {
                    if (Glob.matches(row.keyText(), address)) {
                        action.accept(row);
                    }
                }));
        String unicode = sender.form().inUnicode();
        if (!unicode.equals(address)) {
            masks.forEachCandidate(
                    unicode,
                    MaskIndex.signature(unicode),
                    hash -> forEachMask(hash, row -> {
                        if (!AddressText.isAscii(row.keyText()) && Glob.matches(row.keyText(), unicode)) {
                            action.accept(row);
                        }
                    }));
        }
    }

    void forEachMatch(IpPattern client, Consumer<Row> action) {
        if (prefixes == null) {
            return;
        }
        int shortest = client.isV4() ? V4_PREFIX : 0;
        for (int bits = prefixes.nextSetBit(shortest); bits >= 0; bits = prefixes.nextSetBit(bits + 1)) {
            table.forEach(PatternKeys.ofRange(client, bits), action);
        }
    }

    int size() {
        return table.size();
    }

    int count(Kind kind) {
        return kind == Kind.BLOCK ? blocks : size() - blocks;
    }

    boolean hasEnforced() {
        return enforced > 0;
    }

    Supplier<byte[]> save() {
        return table.save();
    }

    private void forEachMask(int hash, Consumer<Row> action) {
        table.forEachWithHash(hash, row -> {
            if (Stored.read(row).shape() == Shape.WILDCARD) {
                action.accept(row);
            }
        });
    }

    private void note(Stored entry, Row row) {
        count(entry, 1);
        if (entry.shape() == Shape.WILDCARD) {
            masks = masks == null ? new MaskIndex() : masks;
            masks.add(row.keyText(), row.hash());
        } else if (entry.shape().isIp()) {
            prefixes = prefixes == null ? new BitSet() : prefixes;
            prefixes.set(PatternKeys.range(row).bits());
        }
    }

    private void count(Stored entry, int change) {
        blocks += entry.kind() == Kind.BLOCK ? change : 0;
        enforced += entry.enforced() ? change : 0;
    }
}
