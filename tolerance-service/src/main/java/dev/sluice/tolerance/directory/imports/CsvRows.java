package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.PastedList;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.imports.Column;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.Accounts;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A directory as CSV: Sluice's own columns, a panel's alias table, or Microsoft's or Google's list of users. */
final class CsvRows implements RowSource {
    private static final String OWN_NAME = "address";
    private static final int SAMPLED = 100;

    private final CsvTable table;
    private final String addressColumn;
    private final int textLimit;

    private CsvRows(CsvTable table, int textLimit) {
        this.table = table;
        this.addressColumn = addressColumn(table);
        this.textLimit = textLimit;
        if (addressColumn.equals(OWN_NAME)) {
            table.refuseMisspelt("account", "group", "aliasOf");
        }
        if (!table.has(Column.TARGET)) {
            table.refuse(Column.OTHER_TARGET, "may make its rows aliases. Name it aliasOf, or remove it.");
        }
    }

    /** A virtual map may have a line for a local name such as {@code mail}, which is no header. */
    static Optional<RowSource> find(String text, int textLimit) {
        return CsvTable.find(text, Column.ADDRESS, Column.LOGIN)
                .filter(table -> table.names(Column.ADDRESS).contains(OWN_NAME)
                        || VirtualMapRows.find(String.join("\n", table.titles()))
                                .isEmpty())
                .map(table -> new CsvRows(table, textLimit));
    }

    @Override
    public Stream<ImportRow> rows(ImportProblems problems, IntPredicate wanted) {
        return table.rows(problems)
                .takeWhile(line -> !problems.isFull())
                .filter(line -> wanted.test(line.number()))
                .flatMap(line -> problems.attempt(line.number(), () -> rowsOf(line)).orElse(List.of()).stream());
    }

    @Override
    public boolean hasGroups() {
        return table.has(Column.GROUP);
    }

    @Override
    public boolean isAliasMap() {
        return false;
    }

    /** Microsoft's "Address" is a street, so the column is the first that holds mail addresses. A login comes last. */
    private static String addressColumn(CsvTable table) {
        List<String> present = Stream.of(Column.ADDRESS, Column.LOGIN)
                .flatMap(column -> table.names(column).stream())
                .toList();
        if (present.contains(OWN_NAME)
                && (table.has(Column.ACCOUNT) || table.names(Column.TARGET).contains("aliasof"))) {
            return OWN_NAME;
        }
        return present.stream()
                .filter(column -> table.rows(new ImportProblems())
                        .flatMap(line -> line.cells().all(column).stream())
                        .filter(cell -> !cell.isBlank())
                        .limit(SAMPLED)
                        .anyMatch(cell -> cell.contains("@")))
                .findFirst()
                .orElse(present.get(0));
    }

    /** The line's own row, and then one for each of its further addresses. */
    private List<ImportRow> rowsOf(CsvTable.Line line) {
        if (isGuest(line)) {
            throw new ImportProblems.Skip("The user is a guest, whose mailbox is somewhere else.");
        }
        ProxyAddresses proxies = proxies(line);
        Fields cells = line.cells();
        ImportRow row = ImportRow.of(
                line.number(),
                address(line, proxies),
                targets(cells),
                new ImportRow.Details(
                        table.filled(line, Column.ACCOUNT)
                                .map(id -> Typed.wholeNumber("account", id, 1, Accounts.HIGHEST_ID))
                                .orElse(null),
                        type(table.filled(line, Column.TYPE).orElse("")),
                        table.filled(line, Column.GROUP)
                                .map(name -> Typed.line("group", Typed.plainSpaces(name), textLimit))
                                .orElse(null),
                        forwards(line)));
        // A mailbox that is switched off keeps its policy.
        if (row.isAlias() && table.isSwitchedOff(line)) {
            throw new ImportProblems.Skip("The alias is marked as switched off.");
        }
        return row.withProxies(proxies.all());
    }

    private boolean isGuest(CsvTable.Line line) {
        return table.filled(line, Column.MEMBERSHIP)
                        .filter("guest"::equalsIgnoreCase)
                        .isPresent()
                || table.filled(line, Column.LOGIN)
                        .filter(login -> login.contains("#EXT#@"))
                        .isPresent();
    }

    private ProxyAddresses proxies(CsvTable.Line line) {
        List<String> columns = table.names(Column.PROXIES);
        if (columns.isEmpty()) {
            return new ProxyAddresses(null, List.of());
        }
        return ProxyAddresses.parse(
                table.spelled(columns.get(0)),
                columns.stream()
                        .flatMap(column -> line.cells().filled(column).stream())
                        .collect(Collectors.joining(" smtp: ")));
    }

    /** A login stands for the mailbox only in a file that has no mail addresses. */
    private String address(CsvTable.Line line, ProxyAddresses proxies) {
        Optional<String> own = line.cells().filled(addressColumn);
        if (proxies.primary() != null
                && (own.isEmpty() || table.names(Column.LOGIN).contains(addressColumn))) {
            return proxies.primary().toString();
        }
        if (own.isEmpty() && table.filled(line, Column.LOGIN).isPresent()) {
            throw new ImportProblems.Skip("The user has a login, and no mail address in the column \"%s\"."
                    .formatted(table.spelled(addressColumn)));
        }
        String address = line.cells().required(addressColumn);
        if (!addressColumn.equals(OWN_NAME) && !address.contains("@")) {
            throw new InvalidValue(AddressText.shown(address) + " is not an email address: it has no @");
        }
        return address;
    }

    /** Null if the file does not say. */
    private @Nullable Boolean forwards(CsvTable.Line line) {
        if (!table.has(Column.FORWARDS) && !table.has(Column.FORWARDING_ADDRESS)) {
            return null;
        }
        Optional<String> said = table.filled(line, Column.FORWARDS);
        boolean namesTargets = said.filter(cell -> cell.contains("@")).isPresent();
        if (namesTargets && !table.has(Column.TARGET)) {
            throw new InvalidValue(
                    "forwards must be true or false. If it holds the targets of aliases, name it aliasOf.");
        }
        return namesTargets
                || said.map(cell -> Typed.flag("forwards", cell)).orElse(false)
                || table.filled(line, Column.FORWARDING_ADDRESS).isPresent();
    }

    private List<String> targets(Fields cells) {
        List<String> filled = table.names(Column.TARGET).stream()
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
