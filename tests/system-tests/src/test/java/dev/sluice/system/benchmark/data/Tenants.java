package dev.sluice.system.benchmark.data;

import dev.sluice.engine.Mail;
import dev.sluice.engine.Merge;
import dev.sluice.engine.View;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.address.LocalPart;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.scope.Scope;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Domains, mailboxes and lists. A domain has ten mailboxes and a hundred entries on average, and the sizes of domains and
 * of lists follow Zipf's law. There are as many lists as domains: every fifth is a domain's, and the rest are mailboxes'.
 */
public record Tenants(Map<String, List<String>> mailboxesByDomain, List<SenderList> lists) {
    private static final int MOST_MAILBOXES = 10_000;
    private static final int MOST_ENTRIES = 99_000;

    /** The first list belongs to the first domain, and both are the largest. */
    public static Tenants invent(Inventor inventor, String prefix, int count) {
        Map<String, List<String>> domains = new LinkedHashMap<>();
        for (int size : zipf(count, count * 10, MOST_MAILBOXES)) {
            String domain = prefix + domains.size() + ".example";
            domains.put(
                    domain,
                    IntStream.range(0, size)
                            .mapToObj(n -> "user" + n + "@" + domain)
                            .toList());
        }
        Iterator<String> nextDomain = domains.keySet().iterator();
        List<String> mailboxes = domains.values().stream().flatMap(List::stream).toList();
        Map<String, SenderList> lists = new LinkedHashMap<>();
        for (int size : zipf(count, count * 100, MOST_ENTRIES)) {
            String owner = lists.size() % 5 == 0 ? nextDomain.next() : inventor.pick(mailboxes);
            while (lists.containsKey(owner)) {
                owner = inventor.pick(mailboxes);
            }
            lists.put(
                    owner,
                    new SenderList(
                            owner,
                            domains.containsKey(owner) ? inventor.pick(domains.get(owner)) : owner,
                            inventor.list(size)));
        }
        return new Tenants(domains, List.copyOf(lists.values()));
    }

    /** One mailbox in one domain, which has one list. */
    public static Tenants single(String domain, List<Entry> entries) {
        String mailbox = "user0@" + domain;
        return new Tenants(Map.of(domain, List.of(mailbox)), List.of(new SenderList(domain, mailbox, entries)));
    }

    public Tenants plus(Tenants more) {
        Map<String, List<String>> domains = new LinkedHashMap<>(mailboxesByDomain);
        domains.putAll(more.mailboxesByDomain);
        return new Tenants(
                domains, Stream.concat(lists.stream(), more.lists.stream()).toList());
    }

    public List<String> mailboxes() {
        return mailboxesByDomain.values().stream().flatMap(List::stream).toList();
    }

    public int entries() {
        return lists.stream().mapToInt(list -> list.entries().size()).sum();
    }

    /** How many records of the effective view these make. */
    public int records() {
        return mailboxesByDomain.size() + mailboxes().size() + entries();
    }

    /** The engine's view of these tenants. The engine's property test holds it to the rules. */
    public View view() {
        View view = new View();
        forEachRecord(0, view::put);
        return view;
    }

    /** The records that the projection would publish, with ids from {@code firstId} up. */
    public void forEachRecord(long firstId, Consumer<EffectiveRecord> action) {
        Map<String, Scope> scopes = new HashMap<>();
        mailboxesByDomain.forEach((name, addresses) -> {
            Domain domain = new Domain(firstId + scopes.size(), 1, DomainName.parse(name), null);
            scopes.put(name, domain.scope());
            action.accept(Merge.domain(domain, List.of()));
            for (String address : addresses) {
                Mailbox mailbox = new Mailbox(
                        firstId + scopes.size(),
                        domain.id(),
                        null,
                        new LocalPart(address.split("@")[0]),
                        UserType.USER,
                        MailboxType.STANDARD,
                        null);
                scopes.put(address, mailbox.scope());
                action.accept(Merge.mailbox(mailbox, domain.name(), List.of()));
            }
        });
        lists.forEach(list -> list.entries().forEach(entry -> action.accept(entry.at(scopes.get(list.owner())))));
    }

    /** Every third query is aimed at an entry about a real sender. The others pair any mailbox with any sender of the corpus. */
    public List<Query> queries(Inventor inventor, int count) {
        View view = view();
        List<String> mailboxes = mailboxes();
        List<Query> queries = new ArrayList<>();
        while (queries.size() < count) {
            SenderList list = inventor.pick(lists);
            Entry entry = inventor.pick(list.entries()
                    .subList(0, Math.min(Inventor.REAL, list.entries().size())));
            Mail mail = queries.size() % 3 == 0
                    ? Mail.ofEnvelope(list.recipient(), entry.sender(), entry.client())
                    : Mail.ofEnvelope(inventor.pick(mailboxes), inventor.sender(), inventor.client());
            queries.add(new Query(
                    mail.recipient(),
                    mail.sender(),
                    mail.clientIp(),
                    view.decide(mail, Instant.now()).reason().rule()));
        }
        return queries;
    }

    /** Sizes that add up to {@code total}. Where the largest comes near {@code most}, it is exactly that. */
    private static int[] zipf(int count, int total, int most) {
        double rest =
                IntStream.rangeClosed(2, count).mapToDouble(rank -> 1.0 / rank).sum();
        int[] sizes = new int[count];
        sizes[0] = (int) (total / (1 + rest));
        sizes[0] = sizes[0] > most * 0.8 ? most : sizes[0];
        int left = total - sizes[0];
        for (int rank = count; rank > 1; rank--) {
            sizes[rank - 1] = Math.max(1, (int) Math.round(left / rest / rank));
            left -= sizes[rank - 1];
            rest -= 1.0 / rank;
        }
        return sizes;
    }
}
