package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One list entry. It can arrive before the domain or mailbox of its scope, and outlast it.
 *
 * @param expiresAt 1970 for a verified entry, so that a reader which does not know {@code verified} takes it as expired
 *     and allows no forgery. {@link #expiry()} is the real one.
 * @param verified present if the entry allows only a sender that SPF or DMARC vouches for
 */
public record EntryRecord(
        int schema,
        Source source,
        Scope scope,
        Kind kind,
        Pattern pattern,
        String spelling,
        @Nullable Instant expiresAt,
        boolean enforced,
        @Nullable Verified verified)
        implements EffectiveRecord {
    /** The mark of a verified entry, with its real expiry. */
    public record Verified(@Nullable Instant expiresAt) {}

    public EntryRecord {
        Schema.require(schema, SCHEMA);
        requireNonNull(source, "source");
        requireNonNull(scope, "scope");
        requireNonNull(kind, "kind");
        requireNonNull(pattern, "pattern");
        requireNonNull(spelling, "spelling");
        if (verified != null) {
            ListEntry.requireVerifiable(kind, pattern);
            expiresAt = Instant.EPOCH;
        }
    }

    /** An entry that is not verified. */
    public EntryRecord(
            int schema,
            Source source,
            Scope scope,
            Kind kind,
            Pattern pattern,
            String spelling,
            @Nullable Instant expiresAt,
            boolean enforced) {
        this(schema, source, scope, kind, pattern, spelling, expiresAt, enforced, null);
    }

    /** When the entry stops counting, verified or not. */
    public @Nullable Instant expiry() {
        return verified == null ? expiresAt : verified.expiresAt();
    }

    /** The entry that a key names, with no expiry and not enforced: all that a tombstone tells. */
    public static EntryRecord ofKey(String key) {
        String[] parts = key.split(":", 3);
        int scopeParts = parts.length == 3 && parts[2].startsWith("provider:") ? 1 : 2;
        String[] rest = parts[parts.length - 1].split(":", scopeParts + 2);
        if (!key.startsWith(Keys.ENTRY_PREFIX) || rest.length != scopeParts + 2) {
            throw new InvalidValue(Typed.shortened(key) + " is not the key of an entry");
        }
        EntryRecord entry = new EntryRecord(
                SCHEMA,
                Typed.choice("source", Source.values(), parts[1]),
                Scope.parse(scopeParts == 1 ? rest[0] : rest[0] + ":" + rest[1]),
                Typed.choice("kind", Kind.values(), rest[scopeParts]),
                Pattern.ofCanonical(rest[scopeParts + 1]),
                rest[scopeParts + 1],
                null,
                false);
        if (!entry.key().equals(key)) {
            throw new InvalidValue(Typed.shortened(key) + " is not the key of an entry");
        }
        return entry;
    }

    @Override
    public String key() {
        return Keys.entry(source, scope, kind, pattern);
    }
}
