package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.IpRanges;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.kit.Limits;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.policy.EntryDraft;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The entries that a reader has found in a file so far, and the spellings that all formats share. */
final class Drafts {
    final Limits limits;
    final ImportProblems problems;

    final Map<Pattern, Integer> lastLines = new HashMap<>();
    private final Optional<Kind> defaultKind;
    private final List<EntryDraft> found = new ArrayList<>();

    Drafts(Optional<Kind> defaultKind, Limits limits, ImportProblems problems) {
        this.defaultKind = defaultKind;
        this.limits = limits;
        this.problems = problems;
    }

    /** Adds all of a line's entries, or none. */
    void add(int line, Supplier<List<EntryDraft>> read) {
        for (EntryDraft draft : problems.attempt(line, read).orElse(List.of())) {
            found.add(draft);
            lastLines.put(draft.pattern().pattern(), line);
        }
        if (found.size() > limits.entriesPerScope()) {
            throw new InvalidValue(
                    "The limit is %d entries in one scope, and the file has more.".formatted(limits.entriesPerScope()));
        }
    }

    Kind defaultKind() {
        return defaultKind.orElseThrow(
                () -> new InvalidValue("The line names no kind: add ?kind=allow or ?kind=block to the URL."));
    }

    /** One pattern, or several for a range of IPs and for Amavis's {@code @.shop.example}. */
    List<Spelled> patterns(String typed) {
        if (typed.startsWith("!")) {
            throw new InvalidValue(
                    "A ! makes an exception in some programs' lists. Give that sender an entry of the other kind.");
        }
        if (typed.startsWith("@.")) {
            Spelled subdomains = parse(typed);
            String domain = subdomains.spelling().substring(2);
            return domain.contains(".")
                    ? List.of(parse("@" + domain), parse("*@*." + domain))
                    : List.of(parse("*@*." + domain));
        }
        return IpRanges.read(typed)
                .map(ranges -> ranges.stream()
                        .map(range -> new Spelled(range, range.canonical()))
                        .toList())
                .orElseGet(() -> List.of(parse(typed)));
    }

    List<EntryDraft> plain(Kind kind, List<Spelled> patterns) {
        return patterns.stream().map(pattern -> EntryDraft.plain(kind, pattern)).toList();
    }

    /** A sender that the file allows both with and without proof needs none. */
    List<EntryDraft> all() {
        if (found.stream().noneMatch(EntryDraft::verified)) {
            return found;
        }
        Set<Pattern> unverified = found.stream()
                .filter(draft -> draft.kind() == Kind.ALLOW && !draft.verified())
                .map(draft -> draft.pattern().pattern())
                .collect(Collectors.toSet());
        return found.stream()
                .filter(draft -> !draft.verified()
                        || !unverified.contains(draft.pattern().pattern()))
                .toList();
    }

    private Spelled parse(String typed) {
        return Dialect.SLUICE.parse(typed, limits.patterns());
    }
}
