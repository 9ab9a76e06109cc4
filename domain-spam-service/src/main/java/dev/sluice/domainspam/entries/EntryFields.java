package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.kit.Limits;
import dev.sluice.kit.policy.Draft;
import dev.sluice.kit.request.Fields;
import java.util.List;
import java.util.Optional;

/** An entry in the words of Sluice's own API, which are the same in JSON and in a CSV header. */
final class EntryFields {
    static final List<String> NAMES = List.of("kind", "pattern", "note", "expiresAt", "enforced");

    private EntryFields() {}

    static Draft draft(Fields fields, Optional<Kind> defaultKind, Limits limits) {
        Kind kind = fields.choice("kind", Kind.values())
                .or(() -> defaultKind)
                .orElseThrow(() -> new InvalidValue("kind is required: allow or block"));
        return new Draft(
                kind,
                fields.required("pattern", typed -> Dialect.SLUICE.parse(typed, limits.patterns())),
                fields.filled("note")
                        .map(note -> Typed.line("note", note, limits.text()))
                        .orElse(null),
                fields.parsed("expiresAt", Expiry::parse).orElse(null),
                fields.flag("enforced").orElse(false));
    }
}
