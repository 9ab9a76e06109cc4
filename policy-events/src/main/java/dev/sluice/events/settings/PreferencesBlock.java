package dev.sluice.events.settings;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.Typed;
import dev.sluice.events.scope.Scope;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The SpamAssassin preferences that a mailbox set itself, by name. */
public record PreferencesBlock(Scope scope, Map<String, String> values) implements SettingsBlock {
    public PreferencesBlock {
        requireNonNull(scope, "scope");
        values.forEach((name, value) -> Typed.find(Preference.values(), name).ifPresent(known -> known.parse(value)));
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** The mailbox's own threshold in scanner points, if it set one. */
    public Optional<BigDecimal> requiredHits() {
        return Optional.ofNullable(values.get(Preference.REQUIRED_HITS.spelling()))
                .map(Preference.REQUIRED_HITS::parse)
                .map(BigDecimal::new);
    }

    /** Every known preference: the mailbox's own value, else the default. */
    public Map<String, String> inForce() {
        Map<String, String> all = Preference.defaults();
        all.replaceAll(values::getOrDefault);
        return all;
    }
}
