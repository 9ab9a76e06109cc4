package dev.sluice.importers.sync;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.UserType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A source's directory. Only names in the domains that it was told of get into the file for Sluice. */
final class Listing {
    static final String HEADER = "address,aliasOf,type,forwards";

    private final Set<DomainName> domains = new LinkedHashSet<>();
    private final Map<DomainName, DomainName> domainAliases = new LinkedHashMap<>();
    private final Map<String, UserType> mailboxes = new LinkedHashMap<>();
    private final Map<String, List<String>> aliases = new LinkedHashMap<>();
    private final Set<String> forwarding = new HashSet<>();
    private final List<LeftOut> leftOut = new ArrayList<>();

    /** Something in the source that Sluice does not get. */
    record LeftOut(String what, String why) {}

    /** One line of the file. No part can hold a comma, a quote or a line break. */
    record Row(String address, String target, String type, boolean forwards) {
        Row(String address, String target, String type) {
            this(address, target, type, false);
        }

        String csv() {
            return address + "," + target + "," + type + (forwards ? ",true" : ",");
        }

        @Override
        public String toString() {
            return target.isEmpty() ? address : address + " -> " + target;
        }
    }

    /** Call it, and {@link #domainAlias}, before adding names. */
    void domain(DomainName name) {
        domains.add(name);
    }

    void domainAlias(DomainName alias, DomainName target) {
        domains.remove(alias);
        domainAliases.put(alias, target);
    }

    void mailbox(String typed, UserType type) {
        own(typed).ifPresent(address -> {
            if (address.local().isCatchAll()) {
                leaveOut(typed, "A catch-all cannot be a mailbox.");
            } else {
                mailboxes.merge(address.toString(), type, (one, other) -> one == other ? one : UserType.USER);
            }
        });
    }

    /** Adds to an alias's targets. {@code @shop.example} is the catch-all. */
    void alias(String typed, List<String> targets) {
        own(typed)
                .ifPresent(address -> aliases.computeIfAbsent(address.toString(), none -> new ArrayList<>(1))
                        .addAll(targets));
    }

    /** Marks a mailbox whose mail also goes to another address. */
    void forwards(String address) {
        forwarding.add(canonical(address));
    }

    /** Whether it is an address in one of the domains. */
    boolean covers(String typed) {
        return parsed(typed)
                .filter(address -> domains.contains(address.domain()))
                .isPresent();
    }

    /** As Sluice spells it, if it is an address. */
    static String canonical(String typed) {
        return parsed(typed).map(Address::toString).orElse(typed);
    }

    void leaveOut(String what, String why) {
        leftOut.add(new LeftOut(what, why));
    }

    boolean hasNames() {
        return !mailboxes.isEmpty() || !aliases.isEmpty();
    }

    /** Call it after {@link #rows}. */
    List<LeftOut> leftOut() {
        return leftOut;
    }

    /** A mailbox that also forwards stays a mailbox, and so keeps its policy. */
    List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        domains.forEach(domain -> rows.add(new Row(domain.value(), "", "")));
        domainAliases.forEach((alias, target) -> rows.add(new Row(alias.value(), target.value(), "")));
        mailboxes.forEach((address, type) -> rows.add(new Row(address, "", type.spelling(), isForwarding(address))));
        aliases.keySet().forEach(address -> {
            if (!mailboxes.containsKey(address)) {
                aliasRow(address).ifPresent(rows::add);
            }
        });
        return rows;
    }

    private boolean isForwarding(String address) {
        return forwarding.contains(address) || targets(address).stream().anyMatch(target -> !keeps(address, target));
    }

    /** Mail for {@code ann+orders@} stays with {@code ann@}. */
    private static boolean keeps(String address, String target) {
        return target.equals(address)
                || parsed(target)
                        .map(to -> new Address(to.local().withoutTag(), to.domain()).toString())
                        .filter(address::equals)
                        .isPresent();
    }

    private List<String> targets(String address) {
        return aliases.getOrDefault(address, List.of()).stream()
                .map(target -> target.startsWith("@") ? address.substring(0, address.indexOf('@')) + target : target)
                .map(Listing::canonical)
                .distinct()
                .toList();
    }

    private Optional<Row> aliasRow(String address) {
        String local = address.substring(0, address.indexOf('@'));
        List<String> targets = targets(address);
        if (targets.stream().anyMatch(target -> keeps(address, target)) && !local.equals("*")) {
            // It keeps its mail, so its settings are one person's and must not reach the other targets.
            return Optional.of(new Row(address, "", UserType.USER.spelling(), isForwarding(address)));
        }
        boolean isList = targets.size() > 1 || targets.contains(address);
        if (isList && !local.equals("*")) {
            return Optional.of(new Row(address, "", UserType.MAILING_LIST.spelling()));
        }
        if (isList) {
            leaveOut(address, "A catch-all with several targets has no one mailbox's policy.");
        } else if (targets.isEmpty() || parsed(targets.get(0)).isEmpty()) {
            leaveOut(address + " -> " + String.join("", targets), "Its target is not a mailbox that Sluice hosts.");
        } else {
            return Optional.of(new Row(address, targets.get(0), ""));
        }
        return Optional.empty();
    }

    /** Empty for a name in another domain, which is none of this sync's business. */
    private Optional<Address> own(String typed) {
        try {
            Address address = Address.parse(typed.startsWith("@") ? "*" + typed : typed);
            if (domainAliases.containsKey(address.domain())) {
                leaveOut(typed, "Its domain is an alias, and has only the names of its target.");
            }
            return Optional.of(address).filter(found -> domains.contains(found.domain()));
        } catch (InvalidValue e) {
            leaveOut(typed, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private static Optional<Address> parsed(String typed) {
        try {
            return Optional.of(Address.parse(typed));
        } catch (InvalidValue noAddress) {
            return Optional.empty();
        }
    }
}
