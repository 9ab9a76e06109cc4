package dev.sluice.kit.imports;

import java.util.List;
import java.util.stream.Stream;

/**
 * The columns of list and directory files, each with the names that Sluice and other products give it, best first. A name
 * is in lower case without spaces, dashes or underscores, and {@code *} stands for any text.
 */
public enum Column {
    // Lists.
    PATTERN("pattern sender senderaddress senderemail senderemailaddress senderdomain emailaddress email address from "
            + "fromaddress emailordomain addressordomain emailaddressordomain email/domain emailaddress/domain "
            + "address/domain ipaddress ip ip/networkaddress iprange cidr network domain domainname entry value"),
    KIND("kind action wb verdict"),
    /** Gives the kind, or beside a column that does, only describes the entry. */
    KIND_OR_LABEL("list policy senderpolicy"),
    /** The same, and may also say what form the pattern has. */
    KIND_OR_FORM("type ruletype listtype"),
    NOTE("note"),
    /** Another product's note, which may be of any length. */
    COMMENT("notes comment comments description reason"),
    NAME("name"),
    EXPIRES("expiresat"),
    /** An end whose meaning is not sure. */
    OTHER_END("until validuntil validto enddate ttl"),
    ENFORCED("enforced"),
    VERIFIED("verified"),
    /** Narrows a row to some recipients. */
    RECIPIENT("scope applyto appliesto appliedto applyfor for to toaddress sentto recipient* *recipient rcpt* mailbox "
            + "mailboxaddress user username useremail useraddress owner account domain"),
    /** Of a file with no header. */
    UNNAMED("#*"),
    REGEX("regex regexp isregex isregexp"),
    NETMASK("netmask subnetmask"),

    // Directories.
    ADDRESS("address primarysmtpaddress primaryemail primaryemailaddress mail emailaddress email mailaddress "
            + "windowsemailaddress"),
    /** Often looks like a mail address, and need not be one. */
    LOGIN("userprincipalname upn username login loginname signinname"),
    /** The row's further addresses. */
    PROXIES("proxyaddresses proxyaddress emailaddresses aliases emailaliases"),
    ACCOUNT("account"),
    GROUP("group"),
    TYPE("type"),
    /** Entra ID's member or guest. */
    MEMBERSHIP("usertype"),
    TARGET("aliasof goto target destination"),
    /** May hold an alias's target, or where a mailbox sends a copy. */
    OTHER_TARGET("forward forwardto forwarding redirect targets destinations recipients"),
    FORWARDS("forwards"),
    /** Where a mailbox sends a copy. */
    FORWARDING_ADDRESS("forwardingsmtpaddress forwardingaddress mailforwardingaddress"),

    // Both.
    SWITCHED_ON("active enabled status"),
    SWITCHED_OFF("disabled inactive deleted");

    private final String names;

    Column(String names) {
        this.names = names;
    }

    /** Sluice's own name, or the most usual one. */
    String best() {
        return names.split(" ", 2)[0];
    }

    /** Those of a header's names that stand for this column, best first. */
    List<String> among(List<String> header) {
        return Stream.of(names.split(" "))
                .flatMap(name -> header.stream().filter(given -> fits(name, given)))
                .distinct()
                .toList();
    }

    private static boolean fits(String name, String given) {
        if (name.startsWith("*")) {
            return given.endsWith(name.substring(1));
        }
        return name.endsWith("*") ? given.startsWith(name.substring(0, name.length() - 1)) : given.equals(name);
    }
}
