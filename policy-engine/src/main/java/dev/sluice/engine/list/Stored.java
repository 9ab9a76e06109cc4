package dev.sluice.engine.list;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.engine.saved.SavedEntry;
import dev.sluice.events.Source;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.IpPattern;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An entry as the index holds it. There can be millions, so it is also the node of its hash chain. Only the links ever
 * change.
 */
sealed class Stored permits Stored.Ip, Stored.Mask {
    private static final Source[] SOURCES = Source.values();
    private static final Shape[] SHAPES = Shape.values();

    private static final byte[] NONE = {};

    /** An address or domain in UTF-8. A string would be one more object for each entry. */
    private final byte[] exact;

    final int hash;
    final boolean block;
    final boolean enforced;
    private final byte source;
    private final byte shape;
    private final @Nullable Instant expiresAt;

    @Nullable
    Stored next;

    /** An IP or a range. */
    static final class Ip extends Stored {
        final IpPattern range;

        private Ip(SavedEntry entry, IpPattern range) {
            super(
                    entry,
                    range.isRange() ? Shape.IP_RANGE : Shape.IP,
                    NONE,
                    Hashing.ofRange(range.high(), range.low(), range.bits()));
            this.range = range;
        }
    }

    /** A wildcard. It is in a chain of the {@link MaskIndex} too. */
    static final class Mask extends Stored {
        final String text;
        final long signature;
        int gram;

        @Nullable
        Mask nextWithGram;

        private Mask(SavedEntry entry, String mask) {
            super(entry, Shape.WILDCARD, NONE, Hashing.ofText(mask));
            this.text = mask;
            this.signature = MaskIndex.signature(mask);
        }
    }

    @SuppressWarnings("EnumOrdinal") // A byte in place of a reference; it never leaves memory.
    private Stored(SavedEntry entry, Shape shape, byte[] exact, int hash) {
        this.exact = exact;
        this.hash = hash;
        this.block = entry.kind() == Kind.BLOCK;
        this.enforced = entry.enforced();
        this.source = (byte) entry.source().ordinal();
        this.shape = (byte) shape.ordinal();
        this.expiresAt = entry.expiresAt();
    }

    static Stored of(EntryRecord entry) {
        return of(new SavedEntry(
                entry.source(),
                entry.scope(),
                entry.kind(),
                entry.pattern().canonical(),
                entry.expiresAt(),
                entry.enforced()));
    }

    /** Tells the shapes apart as {@link Pattern#ofCanonical} does. */
    static Stored of(SavedEntry entry) {
        String text = entry.canonical();
        if (text.indexOf('*') >= 0 || text.indexOf('?') >= 0) {
            return new Mask(entry, text);
        }
        int at = text.indexOf('@');
        return at < 0
                ? new Ip(entry, IpPattern.parse(text))
                : new Stored(entry, at == 0 ? Shape.DOMAIN : Shape.ADDRESS, text.getBytes(UTF_8), Hashing.ofText(text));
    }

    final boolean hasKeyOf(Stored other) {
        return hash == other.hash
                && block == other.block
                && source == other.source
                && shape == other.shape
                && canonical().equals(other.canonical());
    }

    final boolean isExactly(String text) {
        return exact.length > 0 && Arrays.equals(exact, text.getBytes(UTF_8));
    }

    final boolean hasExpired(Instant now) {
        return expiresAt != null && !expiresAt.isAfter(now);
    }

    final Match toMatch(Scope scope) {
        int detail = 0;
        if (this instanceof Ip ip) {
            detail = ip.range.bits();
        } else if (this instanceof Mask mask) {
            for (int i = 0; i < mask.text.length(); i++) {
                char c = mask.text.charAt(i);
                detail += c == '*' || c == '?' || Character.isLowSurrogate(c) ? 0 : 1;
            }
        }
        return new Match(scope, enforced, SHAPES[shape], detail, kind(), SOURCES[source], canonical());
    }

    final SavedEntry save(Scope scope) {
        return new SavedEntry(SOURCES[source], scope, kind(), canonical(), expiresAt, enforced);
    }

    private String canonical() {
        if (this instanceof Ip ip) {
            return ip.range.canonical();
        }
        return this instanceof Mask mask ? mask.text : new String(exact, UTF_8);
    }

    private Kind kind() {
        return block ? Kind.BLOCK : Kind.ALLOW;
    }
}
