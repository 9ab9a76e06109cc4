package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Source;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Tolerance;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a score is held against: a tolerance, or SpamAssassin's {@code required_hits} in points. */
public record Threshold(
        @Nullable Tolerance tolerance, @Nullable BigDecimal requiredHits, Scope from, Source source) {
    public static final Threshold DEFAULT = new Threshold(Tolerance.DEFAULT, null, Scope.PROVIDER, Source.DEFAULT);

    public Threshold {
        requireNonNull(from, "from");
        requireNonNull(source, "source");
        if ((tolerance == null) == (requiredHits == null)) {
            throw new InvalidValue("a threshold is either a tolerance or requiredHits");
        }
        if (requiredHits != null && Math.abs((long) requiredHits.scale()) > 100) {
            throw new InvalidValue("requiredHits is out of range");
        }
    }
}
