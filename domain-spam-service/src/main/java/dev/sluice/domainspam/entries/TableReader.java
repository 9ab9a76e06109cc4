package dev.sluice.domainspam.entries;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.list.Kind;
import dev.sluice.events.message.MailText;
import dev.sluice.kit.imports.Column;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads CSV that has a column of patterns. Another column is ignored only if it cannot change what a row means. */
final class TableReader {
    private static final String OWN_NAME = "pattern";

    /** What a column such as {@code type} may say about the pattern, which the pattern says itself. */
    private static final Pattern FORM = Pattern.compile(
            "(?i)(e-?mail|sender|ip(v[46])?)([ _-]?(address|range))?|address|domain|cidr|range|network|wildcard|glob");

    private static final Pattern REGEX = Pattern.compile("(?i)regexp?|regular[ _-]?expression|pcre");
    private static final Pattern EVERYONE =
            Pattern.compile("(?i)\\*|any(one)?|every(one|body)|global|all([ _-](users|recipients|mailboxes|domains))?");
    private static final Pattern ONE_HOST = Pattern.compile("255\\.255\\.255\\.255|/?32");
    private static final Pattern ENTRY_ALONE =
            Pattern.compile("(\\w+list_from\\s+|(allow|block)[,;\\t])?[^\\s@#]*+@.*");
    private static final Pattern DOMAIN_ALONE = Pattern.compile("[\\w*-]*+\\.[\\w*./-]++([,;\\t].*)?");
    private static final Pattern ADDRESS_OR_DOMAIN = Pattern.compile("[^\\h@]*+@\\H++|[\\w-]++\\.\\p{Alpha}[\\w.-]*+");

    private final CsvTable table;
    private final Drafts drafts;
    private final String patternColumn;
    private final List<String> kindColumns;
    private final List<String> freeText;

    private TableReader(CsvTable table, Drafts drafts) {
        this.table = table;
        this.drafts = drafts;
        this.patternColumn = patternColumn(table);
        this.kindColumns = names(Column.KIND, Column.KIND_OR_FORM, Column.KIND_OR_LABEL);
        this.freeText = names(Column.NOTE, Column.COMMENT, Column.NAME);
    }

    static ListEditor.Overwrite read(CsvTable table, Drafts drafts) {
        table.refuseMisspelt("kind", OWN_NAME, "note", "expiresAt", "enforced", "verified");
        table.refuse(Column.OTHER_END, "is not known. Name it expiresAt and give dates, or remove it.");
        TableReader reader = new TableReader(table, drafts);
        reader.refuseEntriesAboveTheHeader();
        table.rows(drafts.problems)
                .takeWhile(row -> !drafts.problems.isFull())
                .forEach(row -> drafts.add(row.number(), () -> reader.entries(row)));
        return new ListEditor.Overwrite(
                table.has(Column.NOTE),
                table.has(Column.EXPIRES),
                table.has(Column.ENFORCED),
                table.has(Column.VERIFIED));
    }

    /** Beside {@code Sender}, a column {@code Email} may hold the sender's address, or that of the entry's owner. */
    private static String patternColumn(CsvTable table) {
        String best = table.names(Column.PATTERN).get(0);
        for (String other : table.names(Column.PATTERN)) {
            if (!best.equals(OWN_NAME)
                    && !other.equals(best)
                    && !table.names(Column.RECIPIENT).contains(other)) {
                throw new InvalidValue(
                        "The columns \"%s\" and \"%s\" may both hold the senders. Name the right one pattern."
                                .formatted(table.spelled(best), table.spelled(other)));
            }
        }
        return best;
    }

    private List<String> names(Column... columns) {
        return Stream.of(columns)
                .flatMap(column -> table.names(column).stream())
                .toList();
    }

    /** A word such as {@code domain} may also stand in the middle of a plain list. */
    private void refuseEntriesAboveTheHeader() {
        List<String> titles = table.titles();
        for (int i = 0; i < titles.size(); i++) {
            String title = titles.get(i).strip();
            if (ENTRY_ALONE.matcher(title).matches()
                    || (!patternColumn.equals(OWN_NAME)
                            && DOMAIN_ALONE.matcher(title).matches())) {
                drafts.problems.add(i + 1, "This looks like an entry, but is above the header. Move it below.");
            }
        }
    }

    private List<EntryDraft> entries(CsvTable.Line row) {
        if (table.isSwitchedOff(row)) {
            throw new ImportProblems.Skip("The row is marked as switched off.");
        }
        refuseOtherReach(row);
        Kind kind = kind(row.cells());
        refuseOtherMeanings(row.cells(), kind);
        String note = note(row);
        Instant expiry = value(row, Column.EXPIRES)
                .map(typed -> Fields.parse("expiresAt", typed, Expiry::parse))
                .orElse(null);
        boolean enforced = value(row, Column.ENFORCED)
                .map(typed -> Typed.flag("enforced", typed))
                .orElse(false);
        boolean verified = value(row, Column.VERIFIED)
                .map(typed -> Typed.flag("verified", typed))
                .orElse(false);
        String typed = EntryCsv.value(row.cells().required(patternColumn));
        List<EntryDraft> entries = Fields.parse(patternColumn, typed, drafts::patterns).stream()
                .map(pattern -> new EntryDraft(kind, pattern, note, expiry, enforced, verified))
                .toList();
        if (kindColumns.stream()
                .flatMap(column -> row.cells().filled(column).stream())
                .anyMatch(KindWords::quarantines)) {
            drafts.problems.warn(
                    row.number(),
                    "An entry cannot quarantine, so this one blocks: its mail is handled as the recipient's other spam is.");
        }
        return entries;
    }

    private Optional<String> value(CsvTable.Line row, Column column) {
        return table.filled(row, column).map(EntryCsv::value);
    }

    private @Nullable String note(CsvTable.Line row) {
        int limit = drafts.limits.text();
        return table.has(Column.NOTE)
                ? value(row, Column.NOTE)
                        .map(text -> Typed.line("note", text, limit))
                        .orElse(null)
                : MailText.line(value(row, Column.COMMENT).orElse(null), limit);
    }

    private void refuseOtherReach(CsvTable.Line row) {
        for (String column : names(Column.RECIPIENT, Column.UNNAMED)) {
            boolean named = table.names(Column.RECIPIENT).contains(column);
            Optional<String> whose = row.cells()
                    .filled(column)
                    .filter(cell -> named || ADDRESS_OR_DOMAIN.matcher(cell).matches())
                    .filter(cell -> !column.equals(patternColumn)
                            && !EVERYONE.matcher(Typed.plainSpaces(cell)).matches());
            if (whose.isPresent()) {
                throw new InvalidValue(
                        "The column \"%s\" may narrow the row to %s, and an import fills one scope. Import the row into its own scope, without that column."
                                .formatted(table.spelled(column), AddressText.shown(whose.get())));
            }
        }
        if (table.filled(row, Column.NETMASK)
                .filter(mask -> !ONE_HOST.matcher(mask).matches())
                .isPresent()) {
            throw new InvalidValue(
                    "The column \"%s\" makes the row a range. Write that in one cell, as in 192.0.2.0/24."
                            .formatted(table.spelled(table.names(Column.NETMASK).get(0))));
        }
    }

    private Kind kind(Fields cells) {
        Set<Kind> named = EnumSet.noneOf(Kind.class);
        kindColumns.forEach(
                column -> cells.filled(column).flatMap(KindWords::inColumn).ifPresent(named::add));
        if (named.size() > 1) {
            throw new InvalidValue("One column says allow, and another block.");
        }
        for (String column : named.isEmpty() ? kindColumns : table.names(Column.KIND)) {
            boolean givesForm = table.names(Column.KIND_OR_FORM).contains(column);
            cells.filled(column)
                    .filter(word -> KindWords.inColumn(word).isEmpty())
                    .filter(word -> !givesForm
                            || !(FORM.matcher(word).matches()
                                    || REGEX.matcher(word).matches()))
                    .ifPresent(word -> {
                        throw new InvalidValue(
                                "%s must be allow or block, not %s".formatted(column, AddressText.shown(word)));
                    });
        }
        return named.stream().findFirst().orElseGet(drafts::defaultKind);
    }

    private void refuseOtherMeanings(Fields cells, Kind kind) {
        for (String column : cells.names()) {
            boolean free = column.equals(patternColumn) || freeText.contains(column);
            for (String cell : free ? List.<String>of() : cells.all(column)) {
                Optional<Kind> other = KindWords.plain(cell).filter(said -> said != kind);
                if (other.isPresent()) {
                    throw new InvalidValue("The column %s says %s, and the row would %s. Name that column kind."
                            .formatted(
                                    AddressText.shown(table.spelled(column)),
                                    AddressText.shown(cell),
                                    kind.spelling()));
                }
                boolean flagged =
                        table.names(Column.REGEX).contains(column) && !cell.isBlank() && Typed.flag(column, cell);
                if (flagged || REGEX.matcher(cell.strip()).matches()) {
                    throw new InvalidValue(
                            "The row is marked as a regular expression, and a list takes wildcards: * and ?.");
                }
            }
        }
    }
}
