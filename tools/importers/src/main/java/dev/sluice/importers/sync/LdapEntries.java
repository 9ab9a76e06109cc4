package dev.sluice.importers.sync;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.directory.UserType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads each LDAP entry as one mailbox and its aliases. */
final class LdapEntries {
    private static final List<String> ALIASES =
            List.of("mailAlternativeAddress", "mailAlternateAddress", "otherMailbox", "mailAlias", "shadowAddress");
    private static final List<String> FORWARDING = List.of("mailForwardingAddress", "altRecipient");

    static final List<String> ATTRIBUTES = Stream.of(
                    List.of("mail", "proxyAddresses", "uid", "objectClass"), ALIASES, FORWARDING)
            .flatMap(List::stream)
            .toList();

    private static final String SMTP = "SMTP:";
    private static final Set<String> LISTS =
            Set.of("group", "groupofnames", "groupofuniquenames", "groupofurls", "mailgroup", "maillist");

    private final Listing listing;
    private final List<Recipient> recipients = new ArrayList<>();

    /** How many entries each address could be the mailbox of. */
    private final Map<String, Integer> claims = new HashMap<>();

    /** {@code candidates} could be its mailbox, the one of the login's name first. {@code addresses} include them. */
    private record Recipient(List<String> candidates, List<String> addresses, UserType type, boolean forwards) {}

    LdapEntries(Listing listing) {
        this.listing = listing;
    }

    void add(Entry entry) {
        for (Attribute attribute : entry.getAttributes()) {
            if (attribute.getName().toLowerCase(Locale.ROOT).contains(";range=")) {
                throw new CommandFailure("the server gave only part of %s of %s, so nothing was sent."
                        .formatted(attribute.getBaseName(), entry.getDN()));
            }
        }
        List<String> candidates = candidates(entry);
        if (candidates.isEmpty()) {
            listing.leaveOut(entry.getDN(), "It has no mail address that this login may read.");
            return;
        }
        candidates.forEach(address -> claims.merge(address, 1, Integer::sum));
        List<String> addresses = Stream.of(
                        proxies(entry, true),
                        values(entry, "mail"),
                        ALIASES.stream().flatMap(name -> values(entry, name)))
                .flatMap(some -> some)
                .map(Listing::canonical)
                .distinct()
                .toList();
        boolean isList = values(entry, "objectClass").anyMatch(name -> LISTS.contains(name.toLowerCase(Locale.ROOT)));
        boolean forwards = FORWARDING.stream()
                .flatMap(name -> values(entry, name))
                .anyMatch(target -> !addresses.contains(Listing.canonical(target)));
        recipients.add(new Recipient(candidates, addresses, isList ? UserType.MAILING_LIST : UserType.USER, forwards));
    }

    /**
     * Puts the entries into the listing. LDAP keeps an entry's values in no order, and policy belongs to the mailbox's
     * address, so of several the one that {@code isMailbox} in Sluice stays it.
     */
    void finish(Predicate<String> isMailbox) {
        Comparator<String> bestFirst = Comparator.<String, Boolean>comparing(address -> !listing.covers(address))
                .thenComparing(address -> claims.getOrDefault(address, 0) > 1)
                .thenComparing(address -> !(listing.covers(address) && isMailbox.test(address)));
        for (Recipient recipient : recipients) {
            String primary = Collections.min(recipient.candidates(), bestFirst);
            listing.mailbox(primary, recipient.type());
            if (recipient.forwards()) {
                listing.forwards(primary);
            }
            recipient.addresses().stream()
                    .filter(address -> !address.equals(primary))
                    .forEach(address -> listing.alias(address, List.of(primary)));
        }
    }

    /** Exchange's mark {@code SMTP:} leaves no choice. */
    private static List<String> candidates(Entry entry) {
        List<String> mail =
                values(entry, "mail").map(Listing::canonical).distinct().toList();
        List<String> marked = proxies(entry, false).map(Listing::canonical).toList();
        if (mail.isEmpty() || marked.stream().anyMatch(mail::contains)) {
            return marked.stream()
                    .filter(address -> mail.isEmpty() || mail.contains(address))
                    .toList();
        }
        return mail.stream()
                .sorted(Comparator.comparing(address -> values(entry, "uid")
                        .noneMatch(uid -> address.equalsIgnoreCase(uid)
                                || address.regionMatches(true, 0, uid + "@", 0, uid.length() + 1))))
                .toList();
    }

    private static Stream<String> proxies(Entry entry, boolean inAnyCase) {
        return values(entry, "proxyAddresses")
                .filter(proxy -> proxy.regionMatches(inAnyCase, 0, SMTP, 0, SMTP.length()))
                .map(proxy -> proxy.substring(SMTP.length()));
    }

    private static Stream<String> values(Entry entry, String attribute) {
        String[] values = entry.getAttributeValues(attribute);
        return values == null ? Stream.empty() : Stream.of(values).map(String::strip);
    }
}
