package dev.sluice.importers.sync;

import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.UserType;
import dev.sluice.importers.source.Tables;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the tables that PostfixAdmin and mailcow have in common. */
final class PanelTables {
    private static final Set<String> INACTIVE = Set.of("0", "f", "false");

    private final Listing listing = new Listing();
    private final Set<DomainName> only;
    private final Set<DomainName> found = new HashSet<>();

    private PanelTables(Set<DomainName> only) {
        this.only = only;
    }

    /** Reads the domains in {@code only}, or all if that is empty. */
    static Listing read(Tables tables, Set<DomainName> only) throws SQLException {
        PanelTables panel = new PanelTables(only);
        panel.readDomains(tables);
        panel.readNames(tables);
        return panel.listing;
    }

    /** A domain that is left out stays in Sluice as it is, with its policy. */
    private void readDomains(Tables tables) throws SQLException {
        Set<DomainName> formerAliases = new LinkedHashSet<>();
        Set<DomainName> aliases = new HashSet<>();
        tables.each(
                "alias_domain",
                List.of("alias_domain", "target_domain", "active"),
                row -> wanted(row, "alias_domain").ifPresent(alias -> {
                    (isActive(row) ? aliases : formerAliases).add(alias);
                    if (isActive(row)) {
                        domain(row.text("target_domain")).ifPresent(target -> listing.domainAlias(alias, target));
                    }
                }));
        tables.each(
                "domain",
                List.of("domain", "active"),
                row -> wanted(row, "domain")
                        .filter(name -> !aliases.contains(name))
                        .ifPresent(name -> {
                            // Postfix ignores an inactive alias, and serves the domain of that name.
                            formerAliases.remove(name);
                            if (isActive(row)) {
                                listing.domain(name);
                            } else {
                                listing.leaveOut(
                                        name.value(), "The domain is not active, and stays in Sluice as it is.");
                            }
                        }));
        formerAliases.forEach(
                alias -> listing.leaveOut(alias.value(), "It is an alias of a domain, and is not active."));
        only.stream().filter(name -> !found.contains(name)).findFirst().ifPresent(name -> {
            throw new CommandFailure("the database has no domain %s, so nothing was sent.".formatted(name));
        });
    }

    /** An inactive mailbox is listed too, so that it keeps its policy. */
    private void readNames(Tables tables) throws SQLException {
        tables.each("mailbox", List.of("username"), row -> listing.mailbox(row.text("username"), UserType.USER));
        tables.each("alias", List.of("address", "goto", "active"), row -> {
            if (isActive(row)) {
                listing.alias(
                        row.text("address"),
                        Stream.of(row.text("goto").split("[,\\s]+"))
                                .filter(target -> !target.isEmpty())
                                .toList());
            }
        });
    }

    private Optional<DomainName> wanted(Tables.Row row, String column) {
        // PostfixAdmin's dummy, to which it ties its own admins.
        Optional<DomainName> name = row.text(column).equals("ALL") ? Optional.empty() : domain(row.text(column));
        name.ifPresent(found::add);
        return name.filter(domain -> only.isEmpty() || only.contains(domain));
    }

    private Optional<DomainName> domain(String typed) {
        try {
            return Optional.of(DomainName.parse(typed));
        } catch (InvalidValue e) {
            listing.leaveOut(typed, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private static boolean isActive(Tables.Row row) {
        return !INACTIVE.contains(row.text("active").strip().toLowerCase(Locale.ROOT));
    }
}
