package dev.sluice.engine.list;

import dev.sluice.engine.packed.Key;
import dev.sluice.engine.packed.Row;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.Pattern;
import java.nio.ByteBuffer;

/** Patterns as the keys of a table: the canonical text in UTF-8, or an IP's bits. Snapshots hold them. */
final class PatternKeys {
    /** No UTF-8 has this byte, so no sender can pass for an IP. */
    private static final byte IP = (byte) 0xff;

    private static final int IP_BYTES = 2 + 2 * Long.BYTES;

    private PatternKeys() {}

    static Key of(Pattern pattern) {
        return pattern instanceof IpPattern range ? ofRange(range, range.bits()) : Key.of(pattern.canonical());
    }

    /** The range of this prefix length that holds {@code ip}. */
    static Key ofRange(IpPattern ip, int bits) {
        return new Key(ByteBuffer.allocate(IP_BYTES)
                .put(IP)
                .put((byte) bits)
                .putLong(ip.high() & IpPattern.mask(bits))
                .putLong(ip.low() & IpPattern.mask(bits - Long.SIZE))
                .array());
    }

    static String canonical(Shape shape, Row row) {
        return shape.isIp() ? range(row).canonical() : row.keyText();
    }

    static IpPattern range(Row row) {
        ByteBuffer key = row.key();
        int bits = Byte.toUnsignedInt((byte) key.getShort());
        return new IpPattern(key.getLong(), key.getLong(), bits);
    }
}
