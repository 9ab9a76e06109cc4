package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Source;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.FilterLevel;

/** A filter level, and where it was set. */
public record Filter(FilterLevel level, Scope from, Source source) {
    public static final Filter DEFAULT = new Filter(FilterLevel.ON, Scope.PROVIDER, Source.DEFAULT);

    public Filter {
        requireNonNull(level, "level");
        requireNonNull(from, "from");
        requireNonNull(source, "source");
    }
}
