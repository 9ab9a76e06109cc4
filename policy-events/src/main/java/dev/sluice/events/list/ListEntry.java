package dev.sluice.events.list;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.input.Fact;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One allow or block entry. Its scope, kind and pattern identify it within its service.
 *
 * @param id the owning service's number for it; lists read back in this order
 * @param spelling the pattern as it was first typed, cleaned up
 * @param enforced whether it beats the entries of narrower scopes
 * @param verified whether it allows only a sender that SPF or DMARC vouches for
 */
public record ListEntry(
        long id,
        Scope scope,
        Kind kind,
        Pattern pattern,
        String spelling,
        @Nullable String note,
        @Nullable Instant expiresAt,
        boolean enforced,

        @JsonInclude(JsonInclude.Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.AS_EMPTY)
        boolean verified)
        implements Fact {
    public ListEntry {
        requireNonNull(scope, "scope");
        requireNonNull(kind, "kind");
        requireNonNull(pattern, "pattern");
        requireNonNull(spelling, "spelling");
        if (verified) {
            requireVerifiable(kind, pattern);
        }
    }

    /** An entry that is not verified. */
    public ListEntry(
            long id,
            Scope scope,
            Kind kind,
            Pattern pattern,
            String spelling,
            @Nullable String note,
            @Nullable Instant expiresAt,
            boolean enforced) {
        this(id, scope, kind, pattern, spelling, note, expiresAt, enforced, false);
    }

    /** Throws {@link InvalidValue} unless such an entry can be verified. */
    public static void requireVerifiable(Kind kind, Pattern pattern) {
        if (kind != Kind.ALLOW || pattern.isIp()) {
            throw new InvalidValue("verified is only for an entry that allows a sender, not for %s"
                    .formatted(kind == Kind.ALLOW ? "an IP" : "a block entry"));
        }
    }

    public boolean hasExpired(Instant now) {
        return expiresAt != null && !expiresAt.isAfter(now);
    }

    @Override
    public String key() {
        return "entry:" + scope + ":" + kind.spelling() + ":" + pattern.canonical();
    }
}
