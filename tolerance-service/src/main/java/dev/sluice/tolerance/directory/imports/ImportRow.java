package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.kit.request.Fields;
import dev.sluice.tolerance.directory.Mailboxes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One row of a directory import: a domain or a mailbox, either of which may be an alias.
 *
 * @param type absent for a domain, and for a mailbox when the file does not say whether it is a user or a list
 * @param forwards whether a mailbox's mail also goes to another address; absent when the file does not say
 * @param proxy whether it is a further address of its line's mailbox. That adds no domain
 */
record ImportRow(
        int line,
        @Nullable Long account,
        DomainName domain,
        @Nullable LocalPart name,
        @Nullable UserType type,
        @Nullable String group,
        @Nullable DomainName targetDomain,
        @Nullable LocalPart targetName,
        @Nullable Boolean forwards,
        boolean proxy) {

    /** What a file may say besides an address and its targets. */
    record Details(
            @Nullable Long account,
            @Nullable UserType type,
            @Nullable String group,
            @Nullable Boolean forwards) {
        static final Details NONE = new Details(null, null, null, null);
    }

    /** Reads an address and where its mail goes, as Postfix does: {@code @shop.example} is anyone in that domain. */
    static ImportRow of(int line, String address, List<String> targets, Details details) {
        boolean toWholeDomain = targets.size() == 1 && targets.get(0).startsWith("@");
        if (!address.contains("@") || (address.startsWith("@") && toWholeDomain)) {
            return domain(line, address, targets, details);
        }
        Address own = Fields.parse("address", address.startsWith("@") ? "*" + address : address, Address::parse);
        List<Address> to = targets.stream()
                .map(target -> target.startsWith("@") ? own.local() + target : target)
                .map(target -> targets.size() == 1 ? Fields.parse("aliasOf", target, Address::parse) : orNull(target))
                .distinct()
                .toList();
        UserType type = type(own, to, details.type());
        if (own.local().isCatchAll() && to.size() > 1) {
            throw new ImportProblems.Skip("A catch-all with several targets has no one mailbox's policy.");
        }
        Mailboxes.refuseCatchAllMailbox(own.local(), Objects.requireNonNullElse(type, UserType.USER));
        Address target = type == UserType.ALIAS ? to.get(0) : null;
        return new ImportRow(
                line,
                details.account(),
                own.domain(),
                own.local(),
                type,
                details.group(),
                target == null ? null : target.domain(),
                target == null ? null : target.local(),
                forwards(own, to, details.forwards()),
                false);
    }

    boolean isMailbox() {
        return name != null;
    }

    /** For an alias whose target is not hosted. As a mailing list it can have settings of its own. */
    ImportRow asForwarder() {
        return new ImportRow(line, account, domain, name, UserType.MAILING_LIST, group, null, null, null, false);
    }

    /** For a line of a virtual map that sends a user's mail elsewhere. */
    ImportRow asForwardingUser() {
        return new ImportRow(line, account, domain, name, UserType.USER, group, null, null, true, false);
    }

    /** This row, and then an alias of its mailbox for each of the other addresses. */
    List<ImportRow> withProxies(List<Address> addresses) {
        List<ImportRow> rows = new ArrayList<>(List.of(this));
        for (Address other : addresses) {
            if (!other.domain().equals(domain) || !other.local().equals(name)) {
                if (!isMailbox() || isAlias()) {
                    throw new InvalidValue(
                            "Only a mailbox or a list can have further addresses. Give %s a row of its own."
                                    .formatted(other));
                }
                rows.add(new ImportRow(
                        line, null, other.domain(), other.local(), UserType.ALIAS, null, domain, name, null, true));
            }
        }
        return rows;
    }

    boolean isAlias() {
        return targetDomain != null;
    }

    private static ImportRow domain(int line, String name, List<String> targets, Details details) {
        if (details.group() != null) {
            throw new InvalidValue("group: only a mailbox can be in a group, and this row is a domain");
        }
        if (targets.size() > 1 || (targets.isEmpty() && details.type() == UserType.ALIAS)) {
            throw new InvalidValue("aliasOf: a domain that is an alias needs one domain as its target");
        }
        DomainName domain = Fields.parse("address", name.replaceFirst("^@", ""), DomainName::parse);
        DomainName target = targets.isEmpty()
                ? null
                : Fields.parse("aliasOf", targets.get(0).replaceFirst("^@", ""), DomainName::parse);
        return new ImportRow(line, details.account(), domain, null, null, null, target, null, null, false);
    }

    /** An address that is among its own targets keeps its mail, whoever else gets a copy. */
    private static @Nullable UserType type(Address own, List<@Nullable Address> targets, @Nullable UserType stated) {
        if (targets.isEmpty() && stated == UserType.ALIAS) {
            throw new InvalidValue("aliasOf is required, since the row's type is alias");
        }
        if (targets.isEmpty() || targets.stream().anyMatch(target -> target != null && keeps(own, target))) {
            return stated == UserType.ALIAS ? null : stated;
        }
        if (stated == UserType.USER) {
            throw new InvalidValue("The row's type says that it is a mailbox, and its target that it is an alias.");
        }
        return stated == UserType.MAILING_LIST || targets.size() > 1 || targets.get(0) == null
                ? UserType.MAILING_LIST
                : UserType.ALIAS;
    }

    private static @Nullable Boolean forwards(Address own, List<@Nullable Address> targets, @Nullable Boolean stated) {
        if (targets.stream().anyMatch(target -> target == null || !keeps(own, target))) {
            return true;
        }
        return (stated == null && !targets.isEmpty()) ? Boolean.FALSE : stated;
    }

    private static boolean keeps(Address own, Address target) {
        return target.equals(own) || new Address(target.local().withoutTag(), target.domain()).equals(own);
    }

    /** Sluice does not keep a list's members, which may be local names or programs. */
    private static @Nullable Address orNull(String member) {
        try {
            return Address.parse(member);
        } catch (InvalidValue noAddress) {
            return null;
        }
    }
}
