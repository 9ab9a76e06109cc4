package dev.sluice.domainspam.lists;

import static java.util.Objects.requireNonNull;

import dev.sluice.domainspam.rackspace.RackspaceRefusal;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Transaction;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import io.smallrye.mutiny.Uni;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry to take off a list. A list also shows what Sluice's own API wrote, such as {@code *yacht*}, so such a
 * spelling is valid here exactly when the entry is there.
 *
 * @param unlessListed the refusal for a spelling that Rackspace does not have
 */
record EntryRemoval(EntryDraft draft, @Nullable RackspaceRefusal unlessListed) {

    static EntryRemoval parse(ListName list, String typed) {
        try {
            return new EntryRemoval(list.draft(typed, PatternLimits.NONE), null);
        } catch (RackspaceRefusal invalid) {
            if (list.ip) {
                throw invalid;
            }
            try {
                return new EntryRemoval(
                        EntryDraft.plain(list.kind, Dialect.SLUICE.parse(typed, PatternLimits.NONE)), invalid);
            } catch (InvalidValue inNoDialect) {
                throw invalid;
            }
        }
    }

    /** Returns the drafts to remove. Refuses the first that is not valid for Rackspace and is not on the list either. */
    static Uni<List<EntryDraft>> checked(
            Transaction tx, EntryTable entryTable, Scope scope, List<EntryRemoval> removals) {
        List<EntryRemoval> foreign = removals.stream()
                .filter(removal -> removal.unlessListed() != null)
                .toList();
        return entryTable
                .find(
                        tx,
                        foreign.stream()
                                .map(removal -> removal.draft().in(scope))
                                .toList())
                .map(listed -> {
                    for (EntryRemoval removal : foreign) {
                        if (!listed.containsKey(removal.draft().in(scope))) {
                            throw requireNonNull(removal.unlessListed());
                        }
                    }
                    return removals.stream().map(EntryRemoval::draft).toList();
                });
    }
}
