package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.IpRanges;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.kit.Limits;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.ListEditor;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Entries to add, as a person pasted them, and entries to remove. */
@FromFields(strict = true)
@RegisterForReflection
public record ListEdit(
        @Schema(description = "Required with text") @Nullable
        Kind kind,

        @Schema(
                description = "Addresses, domains and IPs, with or without names",
                examples = "Smith, Joe <joe@shop.example>; club.example")
        @Nullable
        String text,

        @Schema(description = "The ids of entries") List<String> remove,

        @Schema(description = "Remove the same patterns from the list of the other kind") @Nullable
        Boolean replaceOpposite,

        @TextLine
        @Schema(
                description =
                        "This and the fields below stay as they are in an entry that exists, unless they are sent")
        @Nullable
        String note,

        @Schema(description = "A day, which means its start in UTC, or a time") @Nullable
        String expiresAt,

        @Nullable Boolean enforced,
        @Nullable Boolean verified) {

    /** Throws {@link PasteProblems} unless all of the text can be read. */
    List<EntryDraft> additions(Limits limits) {
        if (text == null && remove.isEmpty()) {
            throw new InvalidValue("text or remove is required");
        }
        if (text == null) {
            return List.of();
        }
        if (kind == null) {
            throw new InvalidValue("kind is required: allow or block");
        }
        Instant expiry = expiresAt == null ? null : NewEntry.future(expiresAt);
        List<EntryDraft> drafts = new ArrayList<>();
        List<PasteProblems.Item> problems = new ArrayList<>();
        for (String item : PastedList.splitFromPerson(text)) {
            try {
                for (Spelled pattern : patterns(item, limits)) {
                    drafts.add(new EntryDraft(
                            kind, pattern, note, expiry, Boolean.TRUE.equals(enforced), Boolean.TRUE.equals(verified)));
                }
            } catch (InvalidValue e) {
                problems.add(new PasteProblems.Item(Typed.shortened(item), String.valueOf(e.getMessage())));
            }
        }
        if (drafts.isEmpty() && problems.isEmpty()) {
            problems.add(new PasteProblems.Item(Typed.shortened(text), "There is no address or domain in it."));
        }
        if (!problems.isEmpty()) {
            throw new PasteProblems(problems);
        }
        return drafts;
    }

    List<EntryDraft> opposites(List<EntryDraft> additions) {
        Kind other = kind == Kind.ALLOW ? Kind.BLOCK : Kind.ALLOW;
        return Boolean.TRUE.equals(replaceOpposite)
                ? additions.stream()
                        .map(draft -> EntryDraft.plain(other, draft.pattern()))
                        .toList()
                : List.of();
    }

    ListEditor.Overwrite overwrite() {
        return new ListEditor.Overwrite(note != null, expiresAt != null, enforced != null, verified != null);
    }

    private static List<Spelled> patterns(String item, Limits limits) {
        if (item.contains(" @") || item.contains("@ ")) {
            throw new InvalidValue("%s may be one address, or two entries. Remove the space, or put a comma there."
                    .formatted(AddressText.shown(item)));
        }
        return IpRanges.read(item)
                .map(ranges -> ranges.stream()
                        .map(range -> new Spelled(range, range.canonical()))
                        .toList())
                .orElseGet(() -> List.of(Dialect.SLUICE.parse(item, limits.patterns())));
    }
}
