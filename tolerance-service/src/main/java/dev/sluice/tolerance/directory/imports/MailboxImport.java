package dev.sluice.tolerance.directory.imports;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Group;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.change.Change;
import dev.sluice.tolerance.directory.DirectoryTables;
import dev.sluice.tolerance.directory.Groups;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The later passes of an import: mailboxes with their groups, and then aliases, one chunk of rows at a time. */
final class MailboxImport {
    /** The accounts that got a new mailbox. */
    final Set<Long> grown = new HashSet<>();

    private final Change change;
    private final Grant.Key key;
    private final DomainImport domains;
    private final ImportProblems problems;
    private final ImportCounts counts;
    private final Map<Named, Long> groups = new HashMap<>();
    private final Set<Long> domainsWithGroupsLoaded = new HashSet<>();
    private long firstNewId = Long.MAX_VALUE;

    /** A name within a domain. */
    private record Named(long domainId, String name) {}

    MailboxImport(Change change, Grant.Key key, DomainImport domains, ImportProblems problems, ImportCounts counts) {
        this.change = change;
        this.key = key;
        this.domains = domains;
        this.problems = problems;
        this.counts = counts;
    }

    Uni<Void> apply(List<ImportRow> chunk) {
        // A row whose domain is missing already has that as its problem.
        List<ImportRow> rows = chunk.stream()
                .filter(row -> domains.real(row.domain()).isPresent())
                .toList();
        return addGroups(rows).chain(() -> existing(rows)).chain(stored -> {
            int unknown = (int) rows.stream()
                    .map(this::own)
                    .distinct()
                    .filter(name -> !stored.containsKey(name))
                    .count();
            return DirectoryTables.newIds(unknown).chain(ids -> {
                List<Mailbox> fresh = new ArrayList<>();
                Map<Long, List<Mailbox>> joining = new HashMap<>();
                rows.forEach(row -> problems.attempt(row.line(), () -> reconcile(row, stored, ids, joining))
                        .ifPresent(fresh::addAll));
                return DirectoryTables.addMailboxes(change, fresh)
                        .chain(() -> Sql.each(
                                joining.entrySet(),
                                group -> DirectoryTables.regroup(change, group.getValue(), group.getKey())));
            });
        });
    }

    /** Checks a row against the directory, and returns its mailbox if that must be added. */
    private List<Mailbox> reconcile(
            ImportRow row, Map<Named, Mailbox> stored, Iterator<Long> ids, Map<Long, List<Mailbox>> joining) {
        Named name = own(row);
        Long targetId = row.isAlias() ? Long.valueOf(target(row, stored).id()) : null;
        Long groupId = row.group() == null ? null : groups.get(group(row));
        Mailbox existing = stored.get(name);
        if (existing == null) {
            Mailbox added = new Mailbox(
                    ids.next(),
                    name.domainId(),
                    groupId,
                    requireNonNull(row.name()),
                    row.isAlias() ? UserType.ALIAS : UserType.USER,
                    MailboxType.STANDARD,
                    targetId);
            firstNewId = Math.min(firstNewId, added.id());
            stored.put(name, added);
            counts.added++;
            grown.add(domains.real(row.domain()).orElseThrow().accountId());
            return List.of(added);
        }
        if (!Objects.equals(existing.aliasOf(), targetId)) {
            throw new InvalidValue("aliasOf: %s@%s exists otherwise, and an import does not change it"
                    .formatted(row.name(), row.domain()));
        }
        if (groupId == null || groupId.equals(existing.groupId())) {
            counts.unchanged++;
        } else if (existing.groupId() == null && existing.id() < firstNewId) {
            joining.computeIfAbsent(groupId, id -> new ArrayList<>()).add(existing);
            stored.put(
                    name,
                    new Mailbox(
                            existing.id(),
                            existing.domainId(),
                            groupId,
                            existing.name(),
                            existing.userType(),
                            existing.mailboxType(),
                            existing.aliasOf()));
            counts.updated++;
        } else {
            throw new InvalidValue("group: %s@%s is already placed otherwise, and an import does not move it"
                    .formatted(row.name(), row.domain()));
        }
        return List.of();
    }

    private Mailbox target(ImportRow row, Map<Named, Mailbox> stored) {
        Domain home = domains.real(row.domain()).orElseThrow();
        return domains.real(requireNonNull(row.targetDomain()))
                .filter(domain -> domain.accountId() == home.accountId()
                        && Place.domain(domain.accountId(), domain.id()).within(key.scope()))
                .map(domain -> stored.get(
                        new Named(domain.id(), requireNonNull(row.targetName()).value())))
                .filter(mailbox -> mailbox.aliasOf() == null)
                .orElseThrow(() -> new InvalidValue(
                        "aliasOf: %s@%s must be a mailbox of the same account that is not itself an alias"
                                .formatted(row.targetName(), row.targetDomain())));
    }

    private Uni<Map<Named, Mailbox>> existing(List<ImportRow> rows) {
        List<Named> names = new ArrayList<>();
        for (ImportRow row : rows) {
            names.add(own(row));
            if (row.targetDomain() != null) {
                domains.real(row.targetDomain())
                        .ifPresent(domain -> names.add(new Named(
                                domain.id(), requireNonNull(row.targetName()).value())));
            }
        }
        return DirectoryTables.mailboxes(
                        "id = any(array(select (select id from mailbox where domain_id = d and name = n) from unnest($1::bigint[], $2::text[]) as wanted (d, n)))",
                        Sql.numbers(names, Named::domainId),
                        Sql.texts(names, Named::name))
                .map(found -> new HashMap<>(found.stream()
                        .collect(Collectors.toMap(
                                mailbox -> new Named(
                                        mailbox.domainId(), mailbox.name().value()),
                                mailbox -> mailbox))));
    }

    private Uni<Void> addGroups(List<ImportRow> rows) {
        Map<Named, String> named = new LinkedHashMap<>();
        rows.stream().filter(row -> row.group() != null).forEach(row -> named.putIfAbsent(group(row), row.group()));
        Long[] unseen = named.keySet().stream()
                .map(Named::domainId)
                .filter(domainsWithGroupsLoaded::add)
                .toArray(Long[]::new);
        return DirectoryTables.groups("domain_id = any($1)", (Object) unseen)
                .invoke(this::remember)
                .invoke(() -> named.keySet().removeIf(groups::containsKey))
                .chain(() -> DirectoryTables.newIds(named.size()))
                .map(ids -> named.entrySet().stream()
                        .map(group -> new Group(ids.next(), group.getKey().domainId(), group.getValue()))
                        .toList())
                .invoke(this::remember)
                .chain(fresh -> DirectoryTables.addGroups(change, fresh));
    }

    private void remember(List<Group> found) {
        found.forEach(group -> groups.put(new Named(group.domainId(), Groups.folded(group.name())), group.id()));
    }

    private Named own(ImportRow row) {
        return new Named(
                domains.real(row.domain()).orElseThrow().id(),
                requireNonNull(row.name()).value());
    }

    private Named group(ImportRow row) {
        return new Named(own(row).domainId(), Groups.folded(requireNonNull(row.group())));
    }
}
