package dev.sluice.domainspam.entries;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Limits;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.EntryTable;
import dev.sluice.store.policy.ListEditor;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The entries in an uploaded file, whose content says which format it has. A line becomes what its author meant, or is
 * named as a problem or as skipped.
 *
 * @param overwrite what the file can say about an entry. One that exists keeps the rest
 */
record ListFile(List<EntryDraft> drafts, ListEditor.Overwrite overwrite, Map<Pattern, Integer> lines) {

    /** Throws {@link ImportProblems.Found} when any line is wrong, unless {@code problems} tolerates that. */
    static ListFile read(String text, Optional<Kind> defaultKind, Limits limits, ImportProblems problems) {
        Drafts drafts = new Drafts(defaultKind, limits, problems);
        ListEditor.Overwrite overwrite = ListFormat.ALL.stream()
                .flatMap(format -> format.read(text, drafts).stream())
                .findFirst()
                .orElseThrow();
        problems.throwIfAny();
        return new ListFile(drafts.all(), overwrite, drafts.lastLines);
    }

    /** Warns of each pattern that ends up in both lists, where the block wins the tie. */
    Uni<Void> warnOfContradictions(Transaction tx, EntryTable table, Scope scope, ImportProblems problems) {
        return table.find(
                        tx,
                        drafts.stream()
                                .map(draft -> new EntryTable.Identity(
                                        scope,
                                        draft.kind() == Kind.ALLOW ? Kind.BLOCK : Kind.ALLOW,
                                        draft.pattern().pattern()))
                                .toList())
                .invoke(found -> found.values().stream()
                        .filter(other -> !other.hasExpired(Instant.now()))
                        .forEach(other -> problems.warn(
                                lines.getOrDefault(other.pattern(), 0),
                                "%s is also %s in this list. The block wins, unless only the allow is enforced."
                                        .formatted(
                                                other.spelling(), other.kind() == Kind.ALLOW ? "allowed" : "blocked"))))
                .replaceWithVoid();
    }
}
