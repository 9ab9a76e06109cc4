package dev.sluice.domainspam.entries;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.Spelled;
import dev.sluice.kit.Limits;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Fields;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.ListEditor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The entries in an uploaded file: CSV with a header, or else one pattern or SpamAssassin directive a line. */
final class ListFile {
    private static final Pattern DIRECTIVE = Pattern.compile("(?i)(white|welcome|black|block)list_from(?:\\s+(.*))?");
    private static final Pattern ENTRY_ALONE =
            Pattern.compile("(\\w+list_from\\s+|(allow|block)[,;\\t])?[^\\s@#]*+@.*");
    private static final Pattern COMMENT = Pattern.compile("(?<!\\\\)#.*");

    final List<EntryDraft> drafts = new ArrayList<>();
    final ListEditor.Overwrite overwrite;

    private final ImportProblems problems = new ImportProblems();
    private final Optional<Kind> defaultKind;
    private final Limits limits;

    /** Throws {@link ImportProblems.Found} when any line is wrong. */
    ListFile(String text, Optional<Kind> defaultKind, Limits limits) {
        this.defaultKind = defaultKind;
        this.limits = limits;
        Optional<CsvTable> table = CsvTable.find(text, "pattern").map(found -> found.withColumns(EntryFields.NAMES));
        // Existing entries keep their values for the columns that the file lacks.
        overwrite = table.map(
                        csv -> new ListEditor.Overwrite(csv.has("note"), csv.has("expiresAt"), csv.has("enforced")))
                .orElse(ListEditor.Overwrite.NOTHING);
        table.ifPresentOrElse(this::readTable, () -> readLines(text));
        problems.throwIfAny();
    }

    private void readTable(CsvTable table) {
        List<String> titles = table.titles();
        for (int i = 0; i < titles.size(); i++) {
            if (ENTRY_ALONE.matcher(titles.get(i).strip()).matches()) {
                problems.add(i + 1, "This looks like an entry, but is above the header. Move it below.");
            }
        }
        table.rows(problems)
                .takeWhile(line -> !problems.isFull())
                .forEach(line -> add(line.number(), () -> {
                    Fields fields = new Fields();
                    EntryFields.NAMES.forEach(
                            name -> line.cells().get(name).ifPresent(cell -> fields.add(name, EntryCsv.value(cell))));
                    return List.of(EntryFields.draft(fields, defaultKind, limits));
                }));
    }

    private void readLines(String text) {
        AtomicInteger number = new AtomicInteger();
        text.lines()
                .takeWhile(line -> !problems.isFull())
                .forEach(line -> add(number.incrementAndGet(), () -> line(Typed.strip(line))));
    }

    private List<EntryDraft> line(String line) {
        if (line.isEmpty() || line.startsWith("#")) {
            return List.of();
        }
        Matcher directive = DIRECTIVE.matcher(line);
        if (!directive.matches()) {
            Spelled pattern = Dialect.SLUICE.parse(EntryCsv.value(line), limits.patterns());
            return List.of(EntryDraft.plain(
                    defaultKind.orElseThrow(() ->
                            new InvalidValue("The line names no kind: add ?kind=allow or ?kind=block to the URL.")),
                    pattern));
        }
        Kind kind = line.regionMatches(true, 0, "b", 0, 1) ? Kind.BLOCK : Kind.ALLOW;
        String masks = COMMENT.matcher(requireNonNullElse(directive.group(2), ""))
                .replaceFirst("")
                .replace("\\#", "#");
        return Pattern.compile("\\s+")
                .splitAsStream(masks.strip())
                .limit(limits.entriesPerScope() + 1L)
                .map(mask -> EntryDraft.plain(kind, Dialect.SPAMASSASSIN.parse(mask, limits.patterns())))
                .toList();
    }

    private void add(int line, Supplier<List<EntryDraft>> read) {
        problems.attempt(line, read).ifPresent(drafts::addAll);
        if (drafts.size() > limits.entriesPerScope()) {
            throw new InvalidValue(
                    "The limit is %d entries in one scope, and the file has more.".formatted(limits.entriesPerScope()));
        }
    }
}
