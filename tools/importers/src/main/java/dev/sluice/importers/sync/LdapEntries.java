package dev.sluice.importers.sync;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.directory.UserType;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads an LDAP entry as one mailbox and its aliases. */
final class LdapEntries {
    static final List<String> ATTRIBUTES = List.of(
            "mail",
            "proxyAddresses",
            "mailAlternativeAddress",
            "mailAlternateAddress",
            "otherMailbox",
            "uid",
            "objectClass");

    private static final String SMTP = "smtp:";
    private static final Set<String> LISTS =
            Set.of("group", "groupofnames", "groupofuniquenames", "groupofurls", "mailgroup", "maillist");

    private LdapEntries() {}

    static void add(Entry entry, Listing listing) {
        for (Attribute attribute : entry.getAttributes()) {
            if (attribute.getName().toLowerCase(Locale.ROOT).contains(";range=")) {
                throw new CommandFailure("the server gave only part of %s of %s, so nothing was sent."
                        .formatted(attribute.getBaseName(), entry.getDN()));
            }
        }
        List<String> proxies = values(entry, "proxyAddresses")
                .filter(proxy -> proxy.regionMatches(true, 0, SMTP, 0, SMTP.length()))
                .toList();
        Optional<String> primary = primary(entry, proxies);
        if (primary.isEmpty()) {
            listing.leaveOut(entry.getDN(), "It has no mail address that this login may read.");
            return;
        }
        boolean isList = values(entry, "objectClass").anyMatch(name -> LISTS.contains(name.toLowerCase(Locale.ROOT)));
        listing.mailbox(primary.get(), isList ? UserType.MAILING_LIST : UserType.USER);
        Stream.concat(
                        proxies.stream().map(proxy -> proxy.substring(SMTP.length())),
                        Stream.of("mail", "mailAlternativeAddress", "mailAlternateAddress", "otherMailbox")
                                .flatMap(name -> values(entry, name)))
                .filter(address -> !address.equalsIgnoreCase(primary.get()))
                .forEach(address -> listing.alias(address, List.of(primary.get())));
    }

    /**
     * Policy belongs to the primary address, so the choice among several must not change from run to run: the one that
     * Exchange marks with {@code SMTP:}, else the one of the login's name, else the first.
     */
    private static Optional<String> primary(Entry entry, List<String> proxies) {
        List<String> mail = values(entry, "mail").toList();
        List<String> marked = proxies.stream()
                .filter(proxy -> proxy.startsWith("SMTP:"))
                .map(proxy -> proxy.substring(SMTP.length()))
                .toList();
        Stream<String> ofLogin = mail.stream()
                .filter(address -> values(entry, "uid")
                        .anyMatch(uid -> address.equalsIgnoreCase(uid)
                                || address.regionMatches(true, 0, uid + "@", 0, uid.length() + 1)));
        return mail.stream()
                .filter(address -> marked.stream().anyMatch(address::equalsIgnoreCase))
                .findFirst()
                .or(ofLogin::findFirst)
                .or(() -> Stream.concat(mail.stream(), marked.stream()).findFirst());
    }

    private static Stream<String> values(Entry entry, String attribute) {
        String[] values = entry.getAttributeValues(attribute);
        return values == null ? Stream.empty() : Stream.of(values).map(String::strip);
    }
}
