package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.Accounts;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A directory as CSV: Sluice's own columns, a panel's alias table, or Microsoft's or Google's list of users. */
final class CsvRows implements RowSource {
    private static final String ADDRESS = "address";
    private static final List<String> ADDRESS_COLUMNS =
            List.of(ADDRESS, "emailaddress", "userprincipalname", "username", "email");
    private static final List<String> TARGET_COLUMNS = List.of("aliasOf", "goto", "target", "destination");
    private static final List<String> OTHER_TARGET_COLUMNS = List.of(
            "forward", "forwards", "forward to", "forwarding", "redirect", "targets", "destinations", "recipients");
    private static final int SAMPLED = 100;

    private final CsvTable table;
    private final String addressColumn;
    private final int textLimit;

    private CsvRows(CsvTable table, int textLimit) {
        this.table = table;
        this.addressColumn = addressColumn(table);
        this.textLimit = textLimit;
        if (addressColumn.equals(ADDRESS)) {
            table.withColumns(List.of("account", "group", "aliasOf"));
        }
        if (TARGET_COLUMNS.stream().noneMatch(table::has)) {
            table.without(OTHER_TARGET_COLUMNS, "may make its rows aliases. Name it aliasOf, or remove it.");
        }
    }

    static Optional<RowSource> find(String text, int textLimit) {
        return CsvTable.find(text, ADDRESS)
                .or(() -> CsvTable.find(text, ADDRESS_COLUMNS.toArray(String[]::new)))
                .map(table -> new CsvRows(table, textLimit));
    }

    @Override
    public Stream<ImportRow> rows(ImportProblems problems, IntPredicate wanted) {
        return table.rows(problems)
                .takeWhile(line -> !problems.isFull())
                .filter(line -> wanted.test(line.number()))
                .flatMap(line -> problems.attempt(line.number(), () -> row(line)).stream());
    }

    @Override
    public boolean hasGroups() {
        return table.has("group");
    }

    @Override
    public boolean isAliasMap() {
        return false;
    }

    /** Microsoft's "Address" is a street, so the column is the first that holds mail addresses. */
    private static String addressColumn(CsvTable table) {
        List<String> present = ADDRESS_COLUMNS.stream().filter(table::has).toList();
        if (table.has(ADDRESS) && (table.has("account") || table.has("aliasOf"))) {
            return ADDRESS;
        }
        return present.stream()
                .filter(column -> table.rows(new ImportProblems())
                        .limit(SAMPLED)
                        .flatMap(line -> line.cells().all(column).stream())
                        .anyMatch(cell -> cell.contains("@")))
                .findFirst()
                .orElse(present.get(0));
    }

    private ImportRow row(CsvTable.Line line) {
        Fields cells = line.cells();
        String address = cells.required(addressColumn);
        if (!addressColumn.equals(ADDRESS) && !address.contains("@")) {
            throw new InvalidValue(AddressText.shown(address) + " is not an email address: it has no @");
        }
        ImportRow row = ImportRow.of(
                line.number(),
                address,
                targets(cells),
                new ImportRow.Details(
                        cells.number("account", 1, Accounts.HIGHEST_ID).orElse(null),
                        type(cells.filled("type").orElse("")),
                        cells.filled("group")
                                .map(name -> Typed.line("group", Typed.plainSpaces(name), textLimit))
                                .orElse(null)));
        // A mailbox that is switched off keeps its policy.
        if (row.isAlias() && line.isSwitchedOff()) {
            throw new ImportProblems.Skip("The alias is marked as switched off.");
        }
        return row;
    }

    private static List<String> targets(Fields cells) {
        List<String> filled = TARGET_COLUMNS.stream()
                .flatMap(column -> cells.filled(column).stream())
                .distinct()
                .toList();
        if (filled.size() > 1) {
            throw new InvalidValue("Two columns give the row's target, and they differ.");
        }
        return filled.isEmpty() ? List.of() : PastedList.split(filled.get(0));
    }

    private static @Nullable UserType type(String typed) {
        return switch (Typed.plainSpaces(typed).toLowerCase(Locale.ROOT).replaceAll("[ _-]", "")) {
            case "", "domain", "standard", "exchange", "shared" -> null;
            case "user", "mailbox" -> UserType.USER;
            case "alias", "forward", "forwarder" -> UserType.ALIAS;
            case "mailinglist", "list", "group", "distributionlist" -> UserType.MAILING_LIST;
            default ->
                throw new InvalidValue("type must be user, alias or mailing_list, not " + AddressText.shown(typed));
        };
    }
}
