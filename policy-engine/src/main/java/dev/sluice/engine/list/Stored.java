package dev.sluice.engine.list;

import dev.sluice.engine.packed.Row;
import dev.sluice.engine.sender.SenderForm;
import dev.sluice.events.Source;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry without its scope and pattern: the value of its row. Snapshots hold these bytes. */
record Stored(
        Shape shape,
        Kind kind,
        Source source,
        boolean enforced,
        boolean verified,
        @Nullable Instant expiresAt) {
    // Each is stored as its place here, so these lists may only grow at their ends.
    private static final List<Shape> SHAPES =
            List.of(Shape.ADDRESS, Shape.IP, Shape.DOMAIN, Shape.IP_RANGE, Shape.WILDCARD);
    private static final List<Kind> KINDS = List.of(Kind.ALLOW, Kind.BLOCK);
    private static final List<Source> SOURCES =
            List.of(Source.TOLERANCE, Source.DOMAIN_SPAM, Source.SPAMASSASSIN, Source.DEFAULT);

    private static final int ENFORCED = 1;
    private static final int VERIFIED = 2;
    private static final int FIELD_BYTES = 4;
    private static final int EXPIRY_BYTES = Long.BYTES + Integer.BYTES;

    static Stored of(EntryRecord entry) {
        return new Stored(
                Shape.of(entry.pattern()),
                entry.kind(),
                entry.source(),
                entry.enforced(),
                entry.verified() != null,
                entry.expiry());
    }

    static Stored read(Row row) {
        ByteBuffer value = row.value();
        Shape shape = SHAPES.get(value.get());
        Kind kind = KINDS.get(value.get());
        Source source = SOURCES.get(value.get());
        int flags = value.get();
        return new Stored(
                shape,
                kind,
                source,
                (flags & ENFORCED) != 0,
                (flags & VERIFIED) != 0,
                value.hasRemaining() ? Instant.ofEpochSecond(value.getLong(), value.getInt()) : null);
    }

    byte[] bytes() {
        ByteBuffer value = ByteBuffer.allocate(FIELD_BYTES + (expiresAt == null ? 0 : EXPIRY_BYTES))
                .put((byte) SHAPES.indexOf(shape))
                .put((byte) KINDS.indexOf(kind))
                .put((byte) SOURCES.indexOf(source))
                .put((byte) ((enforced ? ENFORCED : 0) | (verified ? VERIFIED : 0)));
        if (expiresAt != null) {
            value.putLong(expiresAt.getEpochSecond()).putInt(expiresAt.getNano());
        }
        return value.array();
    }

    /** Whether a row of this one's scope and pattern is the same entry. */
    boolean isIn(Row row) {
        Stored other = read(row);
        return kind == other.kind && source == other.source;
    }

    boolean hasExpired(Instant now) {
        return expiresAt != null && !expiresAt.isAfter(now);
    }

    boolean isWithheldFrom(SenderForm sender) {
        return kind == Kind.ALLOW && sender.withholds(shape == Shape.ADDRESS, verified) != null;
    }

    Match toMatch(Scope scope, Row row) {
        String pattern = PatternKeys.canonical(shape, row);
        int detail = shape.isIp() ? PatternKeys.range(row).bits() : Match.literals(shape, pattern);
        return new Match(scope, enforced, shape, detail, kind, source, pattern);
    }

    EntryRecord toRecord(Scope scope, Row row) {
        String pattern = PatternKeys.canonical(shape, row);
        return new EntryRecord(
                EffectiveRecord.SCHEMA,
                source,
                scope,
                kind,
                Pattern.ofCanonical(pattern),
                pattern,
                expiresAt,
                enforced,
                verified ? new EntryRecord.Verified(expiresAt) : null);
    }
}
