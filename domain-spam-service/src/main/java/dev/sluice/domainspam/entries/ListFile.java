package dev.sluice.domainspam.entries;

import dev.sluice.events.list.Kind;
import dev.sluice.kit.Limits;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.ListEditor;
import java.util.List;
import java.util.Optional;

/**
 * The entries in an uploaded file, whose content says which format it has. A line becomes what its author meant, or is
 * named as a problem or as skipped.
 *
 * @param overwrite what the file can say about an entry. One that exists keeps the rest
 */
record ListFile(List<EntryDraft> drafts, ListEditor.Overwrite overwrite) {

    /** Throws {@link ImportProblems.Found} when any line is wrong, unless {@code problems} tolerates that. */
    static ListFile read(String text, Optional<Kind> defaultKind, Limits limits, ImportProblems problems) {
        Drafts drafts = new Drafts(defaultKind, limits, problems);
        ListEditor.Overwrite overwrite = ListFormat.ALL.stream()
                .flatMap(format -> format.read(text, drafts).stream())
                .findFirst()
                .orElseThrow();
        problems.throwIfAny();
        return new ListFile(drafts.all(), overwrite);
    }
}
