package dev.sluice.events.pattern;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.AddressText;
import java.util.Optional;

/**
 * One client address or a range of them, as 128 bits and a prefix length. IPv4 is held in its IPv4-mapped form, so
 * {@code 192.0.2.0/24} has {@code bits} 120.
 */
public record IpPattern(long high, long low, int bits) implements Pattern {
    public static final int ALL_BITS = 128;
    static final int V4_OFFSET = 96;
    static final long V4_MAPPED = 0xffffL << 32;

    public IpPattern {
        if (bits < 0 || bits > ALL_BITS) {
            throw new InvalidValue("an IP prefix cannot have " + bits + " bits");
        }
        if (high != (high & mask(bits)) || low != (low & mask(bits - 64))) {
            throw new InvalidValue("an IP range cannot have bits set past its prefix");
        }
        if (bits == 0 || (bits == V4_OFFSET && high == 0 && low == V4_MAPPED)) {
            throw new MatchesEveryone(bits == 0 ? "::/0" : "0.0.0.0/0");
        }
    }

    /** Reads an address, a CIDR range, or IPv4 with {@code %} or {@code *} for its last octets. */
    public static IpPattern parse(String typed) {
        return IpText.parse(IpText.bare(AddressText.fold(typed.strip())));
    }

    /** The address of a client, if the text is one. Leaves out a zone such as {@code %eth0}. */
    public static Optional<IpPattern> ofClient(String text) {
        return IpText.client(text);
    }

    public boolean isV4() {
        return high == 0 && (low & mask(32)) == V4_MAPPED && bits >= V4_OFFSET;
    }

    public boolean isRange() {
        return bits < ALL_BITS;
    }

    /** An IPv6 range holds no IPv4 client, even one as wide as {@code ::/8}. */
    public boolean contains(IpPattern other) {
        return isV4() == other.isV4()
                && other.bits >= bits
                && (other.high & mask(bits)) == high
                && (other.low & mask(bits - 64)) == low;
    }

    /** A word with its first {@code bits} bits set; fewer than 0 and more than 64 are held to those. */
    public static long mask(int bits) {
        return bits <= 0 ? 0 : -1L << (64 - Math.min(bits, 64));
    }

    @Override
    public String canonical() {
        String address = isV4() ? IpText.formatV4(low) : IpText.formatV6(high, low);
        return isRange() ? address + "/" + (isV4() ? bits - V4_OFFSET : bits) : address;
    }

    @Override
    public String toString() {
        return canonical();
    }
}
