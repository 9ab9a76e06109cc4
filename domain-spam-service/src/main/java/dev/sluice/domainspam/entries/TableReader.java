package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.list.Kind;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Fields;
import dev.sluice.store.policy.EntryDraft;
import dev.sluice.store.policy.ListEditor;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads CSV with the column {@code pattern}. Another column is ignored only if it cannot change what a row means. */
final class TableReader {
    private static final List<String> OWN = List.of("kind", "pattern", "note", "expiresAt", "enforced", "verified");
    private static final List<String> KIND_COLUMNS =
            List.of("kind", "action", "type", "list", "ruletype", "listtype", "wb", "verdict");
    private static final List<String> FREE_TEXT =
            List.of("pattern", "note", "comment", "comments", "description", "reason", "name");
    private static final List<String> RECIPIENT_COLUMNS =
            List.of("scope", "recipient", "rcpt", "to", "mailbox", "user", "username", "domain");
    private static final List<String> REGEX_COLUMNS = List.of("regex", "regexp", "isregex", "isregexp");
    private static final List<String> EXPIRY_COLUMNS = List.of("until", "valid until", "valid to", "end date", "ttl");

    /** What a column such as {@code type} may say about the pattern, which the pattern says itself. */
    private static final Pattern SHAPE = Pattern.compile(
            "(?i)(e-?mail|sender|ip(v[46])?)([ _-]?(address|range))?|address|domain|cidr|range|network|wildcard|glob");

    private static final Pattern REGEX = Pattern.compile("(?i)regexp?|regular[ _-]?expression|pcre");
    private static final Pattern ENTRY_ALONE =
            Pattern.compile("(\\w+list_from\\s+|(allow|block)[,;\\t])?[^\\s@#]*+@.*");

    private TableReader() {}

    static ListEditor.Overwrite read(CsvTable table, Drafts drafts) {
        table.withColumns(OWN)
                .without(
                        RECIPIENT_COLUMNS,
                        "may say whose entry a row is, and an import fills one scope. Send a file for each scope, without it.")
                .without(EXPIRY_COLUMNS, "is not known. Name it expiresAt and give dates, or remove it.");
        List<String> titles = table.titles();
        for (int i = 0; i < titles.size(); i++) {
            if (ENTRY_ALONE.matcher(titles.get(i).strip()).matches()) {
                drafts.problems.add(i + 1, "This looks like an entry, but is above the header. Move it below.");
            }
        }
        List<String> own = OWN.stream().filter(table::has).toList();
        List<String> kindColumns = KIND_COLUMNS.stream().filter(table::has).toList();
        table.rows(drafts.problems)
                .takeWhile(row -> !drafts.problems.isFull())
                .forEach(row -> drafts.add(row.number(), () -> entries(row, own, kindColumns, drafts)));
        return new ListEditor.Overwrite(
                table.has("note"), table.has("expiresAt"), table.has("enforced"), table.has("verified"));
    }

    private static List<EntryDraft> entries(
            CsvTable.Line row, List<String> own, List<String> kindColumns, Drafts drafts) {
        if (row.isSwitchedOff()) {
            throw new ImportProblems.Skip("The row is marked as switched off.");
        }
        Fields fields = new Fields();
        own.forEach(name -> row.cells().get(name).ifPresent(cell -> fields.add(name, EntryCsv.value(cell))));
        Kind kind = kind(row.cells(), kindColumns, drafts);
        refuseOtherMeanings(row.cells(), kind);
        String note = fields.filled("note")
                .map(text -> Typed.line("note", text, drafts.limits.text()))
                .orElse(null);
        Instant expiry = fields.parsed("expiresAt", Expiry::parse).orElse(null);
        boolean enforced = fields.flag("enforced").orElse(false);
        boolean verified = fields.flag("verified").orElse(false);
        return fields.required("pattern", drafts::patterns).stream()
                .map(pattern -> new EntryDraft(kind, pattern, note, expiry, enforced, verified))
                .toList();
    }

    private static Kind kind(Fields cells, List<String> columns, Drafts drafts) {
        Set<Kind> named = EnumSet.noneOf(Kind.class);
        columns.forEach(
                column -> cells.filled(column).flatMap(KindWords::inColumn).ifPresent(named::add));
        if (named.size() > 1) {
            throw new InvalidValue("One column says allow, and another block.");
        }
        for (String column : columns) {
            // Beside a column that gives the kind, "type" and "list" only describe the entry.
            boolean describes = !named.isEmpty() && (column.endsWith("type") || column.equals("list"));
            cells.filled(column)
                    .filter(word -> !describes && KindWords.inColumn(word).isEmpty())
                    .filter(word ->
                            !(column.endsWith("type") && SHAPE.matcher(word).matches()))
                    .filter(word -> !REGEX.matcher(word).matches() || !column.endsWith("type"))
                    .ifPresent(word -> {
                        throw new InvalidValue(
                                "%s must be allow or block, not %s".formatted(column, AddressText.shown(word)));
                    });
        }
        return named.stream().findFirst().orElseGet(drafts::defaultKind);
    }

    private static void refuseOtherMeanings(Fields cells, Kind kind) {
        for (String column : cells.names()) {
            for (String cell : FREE_TEXT.contains(column) ? List.<String>of() : cells.all(column)) {
                Optional<Kind> other = KindWords.plain(cell).filter(said -> said != kind);
                if (other.isPresent()) {
                    throw new InvalidValue("The column %s says %s, and the row would %s. Name that column kind."
                            .formatted(AddressText.shown(column), AddressText.shown(cell), kind.spelling()));
                }
                boolean flagged = REGEX_COLUMNS.contains(column) && !cell.isBlank() && Typed.flag(column, cell);
                if (flagged || REGEX.matcher(cell.strip()).matches()) {
                    throw new InvalidValue(
                            "The row is marked as a regular expression, and a list takes wildcards: * and ?.");
                }
            }
        }
    }
}
