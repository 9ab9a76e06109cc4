package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.sluice.events.scope.Scope;

/**
 * A domain's spam settings.
 *
 * @param observe whether its mail is only judged and recorded, and nothing is carried out
 */
public record DomainBlock(
        Scope scope,
        FilterLevel filterLevel,
        Handling handling,
        Quarantine quarantine,

        @JsonInclude(JsonInclude.Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.AS_EMPTY)
        boolean observe)
        implements SettingsBlock {
    public DomainBlock {
        requireNonNull(scope, "scope");
        requireNonNull(filterLevel, "filterLevel");
        requireNonNull(handling, "handling");
        requireNonNull(quarantine, "quarantine");
    }

    /** Settings that are carried out. */
    public DomainBlock(Scope scope, FilterLevel filterLevel, Handling handling, Quarantine quarantine) {
        this(scope, filterLevel, handling, quarantine, false);
    }

    public static DomainBlock defaults(Scope scope) {
        return new DomainBlock(scope, FilterLevel.ON, Handling.DEFAULT, Quarantine.DEFAULT);
    }
}
