package dev.sluice.events.effective;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Source;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Handling;

/** What a standard mailbox does with spam, and where that was set. */
public record SpamAction(Handling handling, Scope from, Source source) {
    public static final SpamAction DEFAULT = new SpamAction(Handling.DEFAULT, Scope.PROVIDER, Source.DEFAULT);

    public SpamAction {
        requireNonNull(handling, "handling");
        requireNonNull(from, "from");
        requireNonNull(source, "source");
    }
}
