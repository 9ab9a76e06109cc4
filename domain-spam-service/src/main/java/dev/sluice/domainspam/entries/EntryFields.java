package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.kit.Limits;
import dev.sluice.kit.request.Fields;
import dev.sluice.store.policy.EntryDraft;
import java.util.List;
import java.util.Optional;

/** Reads an entry from the cells of a CSV row, whose columns have the names of the JSON fields. */
final class EntryFields {
    static final List<String> NAMES = List.of("kind", "pattern", "note", "expiresAt", "enforced");

    private EntryFields() {}

    static EntryDraft draft(Fields fields, Optional<Kind> defaultKind, Limits limits) {
        Kind kind = fields.choice("kind", Kind.values())
                .or(() -> defaultKind)
                .orElseThrow(() -> new InvalidValue("kind is required: allow or block"));
        return new EntryDraft(
                kind,
                fields.required("pattern", typed -> Dialect.SLUICE.parse(typed, limits.patterns())),
                fields.filled("note")
                        .map(note -> Typed.line("note", note, limits.text()))
                        .orElse(null),
                fields.parsed("expiresAt", Expiry::parse).orElse(null),
                fields.flag("enforced").orElse(false));
    }
}
