package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.imports.CsvTable;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.Accounts;
import dev.sluice.tolerance.directory.Mailboxes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One row of a directory import: a domain or a mailbox, either of which may be an alias. */
record ImportRow(
        int line,
        @Nullable Long account,
        DomainName domain,
        @Nullable LocalPart name,
        @Nullable String group,
        @Nullable DomainName targetDomain,
        @Nullable LocalPart targetName) {

    static ImportRow parse(CsvTable.Line line, int textLimit) {
        Fields cells = line.cells();
        Long account = cells.number("account", 1, Accounts.HIGHEST_ID).orElse(null);
        String group = cells.filled("group")
                .map(name -> Typed.line("group", name, textLimit))
                .orElse(null);
        if (!cells.required("address").contains("@")) {
            if (group != null) {
                throw new InvalidValue("group: only a mailbox can be in a group, and this row is a domain");
            }
            return new ImportRow(
                    line.number(),
                    account,
                    cells.required("address", DomainName::parse),
                    null,
                    null,
                    cells.parsed("aliasOf", DomainName::parse).orElse(null),
                    null);
        }
        Address address = cells.required("address", Address::parse);
        Optional<Address> target = cells.parsed("aliasOf", Address::parse);
        Mailboxes.refuseCatchAllMailbox(address.local(), target.isPresent() ? UserType.ALIAS : UserType.USER);
        return new ImportRow(
                line.number(),
                account,
                address.domain(),
                address.local(),
                group,
                target.map(Address::domain).orElse(null),
                target.map(Address::local).orElse(null));
    }

    boolean isMailbox() {
        return name != null;
    }

    boolean isAlias() {
        return targetDomain != null;
    }
}
