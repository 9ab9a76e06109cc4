package dev.sluice.domainspam.lists;

import static java.util.Objects.requireNonNull;

import dev.sluice.domainspam.rackspace.WordedRefusal;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.policy.Draft;
import dev.sluice.kit.policy.Entries;
import io.smallrye.mutiny.Uni;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry to take off a list. A list also shows what Sluice's own API wrote, such as {@code *yacht*}, so such a
 * spelling is valid here exactly when the entry is there.
 *
 * @param unlessListed the refusal for a spelling that Rackspace does not have
 */
record Removal(Draft draft, @Nullable WordedRefusal unlessListed) {

    static Removal parse(ListName list, String typed) {
        try {
            return new Removal(list.draft(typed, PatternLimits.NONE), null);
        } catch (WordedRefusal invalid) {
            if (list.ip) {
                throw invalid;
            }
            try {
                return new Removal(Draft.plain(list.kind, Dialect.SLUICE.parse(typed, PatternLimits.NONE)), invalid);
            } catch (InvalidValue inNoDialect) {
                throw invalid;
            }
        }
    }

    /** Gives the drafts to remove, or refuses the first that is neither Rackspace's nor listed. */
    static Uni<List<Draft>> checked(Scope scope, List<Removal> removals) {
        List<Removal> foreign = removals.stream()
                .filter(removal -> removal.unlessListed() != null)
                .toList();
        return Entries.find(foreign.stream()
                        .map(removal -> removal.draft().in(scope))
                        .toList())
                .map(listed -> {
                    for (Removal removal : foreign) {
                        if (!listed.containsKey(removal.draft().in(scope))) {
                            throw requireNonNull(removal.unlessListed());
                        }
                    }
                    return removals.stream().map(Removal::draft).toList();
                });
    }
}
