package dev.sluice.tolerance.directory.imports;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Account;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.DeletedScopes;
import dev.sluice.tolerance.directory.DirectoryChanges;
import dev.sluice.tolerance.directory.DirectoryTables;
import dev.sluice.tolerance.directory.Domains;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The first pass of an import: every account and domain that the file names, in whatever order it names them. */
final class DomainImport {
    private static final int MOST_DOMAINS = 100_000;

    private final ImportProblems problems;
    private final Map<DomainName, Wanted> wanted = new LinkedHashMap<>();
    private final Map<DomainName, Domain> known = new HashMap<>();
    private final Map<Long, Domain> knownById = new HashMap<>();

    /** What the file says about one domain, over all its rows. */
    private static final class Wanted {
        int line;
        int ownRows;

        @Nullable
        Long account;

        @Nullable
        DomainName aliasOf;
    }

    /** Reads and checks the whole file, without the database. */
    DomainImport(ImportFile file) {
        problems = file.problems;
        file.rows().forEach(this::note);
    }

    /** The domain that holds the mailboxes of {@code name}, if it exists. */
    Optional<Domain> real(DomainName name) {
        return Optional.ofNullable(known.get(name))
                .map(domain -> domain.aliasOf() == null ? domain : knownById.get(domain.aliasOf()));
    }

    /** The accounts that the import may change: a tenant's own, or all that the file names or has a domain of. */
    Uni<Set<Long>> accounts(Grant.Key key) {
        if (key.accountId() != null) {
            return Uni.createFrom().item(Set.of(key.accountId()));
        }
        Set<Long> accounts = new HashSet<>();
        wanted.values().stream()
                .map(domain -> domain.account)
                .filter(Objects::nonNull)
                .forEach(accounts::add);
        return Sql.session(() -> Sql.inChunks(
                        List.copyOf(wanted.keySet()),
                        names -> Sql.query(
                                        "select distinct account_id from domain where name = any($1)",
                                        row -> row.number(0),
                                        (Object) Sql.texts(names, name -> name))
                                .invoke(accounts::addAll)))
                .replaceWith(accounts);
    }

    Uni<Void> apply(Change change, Set<Long> locked, Grant.Key key, Domains domains, ImportCounts counts) {
        return Sql.inChunks(
                        List.copyOf(wanted.keySet()),
                        names -> DirectoryTables.domains(
                                        "id in (select id from domain where name = any($1) union select parent_id from domain where name = any($1))",
                                        (Object) Sql.texts(names, name -> name))
                                .invoke(found -> found.forEach(this::remember)))
                .invoke(() -> DirectoryChanges.requireLocked(
                        locked,
                        known.values().stream()
                                .filter(domain ->
                                        Place.account(domain.accountId()).within(key.scope()))
                                .map(Domain::accountId)
                                .collect(Collectors.toSet())))
                .chain(() -> DirectoryTables.newIds((int) wanted.entrySet().stream()
                        .filter(domain -> domain.getValue().line > 0 && !known.containsKey(domain.getKey()))
                        .count()))
                .chain(ids -> {
                    List<Domain> fresh = new ArrayList<>();
                    wanted.entrySet().stream()
                            .filter(domain -> domain.getValue().line > 0)
                            .sorted(Comparator.comparing(domain -> domain.getValue().aliasOf != null))
                            .forEach(domain -> problems.attempt(
                                            domain.getValue().line,
                                            () -> reconcile(
                                                    domain.getKey(), domain.getValue(), key, domains, ids, counts))
                                    .ifPresent(fresh::addAll));
                    return addAccounts(change, fresh).chain(() -> DirectoryTables.addDomains(change, fresh));
                });
    }

    private void note(ImportRow row) {
        if (wanted.size() > MOST_DOMAINS) {
            throw new InvalidValue("The limit is %d domains in one import. Split the file.".formatted(MOST_DOMAINS));
        }
        if (row.targetDomain() != null) {
            // An alias's target that has no line of its own is looked up, but never added.
            wanted.computeIfAbsent(row.targetDomain(), name -> new Wanted());
        }
        Wanted domain = wanted.computeIfAbsent(row.domain(), name -> new Wanted());
        if (row.account() != null && domain.account != null && !row.account().equals(domain.account)) {
            problems.add(
                    row.line(),
                    "account: line %d puts %s in account %d".formatted(domain.line, row.domain(), domain.account));
        } else if (!row.isMailbox() && domain.ownRows > 0 && !Objects.equals(row.targetDomain(), domain.aliasOf)) {
            problems.add(row.line(), "aliasOf: an earlier line says otherwise about %s".formatted(row.domain()));
        } else {
            if (domain.line == 0 || (domain.account == null && row.account() != null)) {
                domain.line = row.line();
                domain.account = row.account();
            }
            if (!row.isMailbox()) {
                domain.ownRows++;
                domain.aliasOf = row.targetDomain();
            }
        }
    }

    /** Checks what the file says against the directory, and returns the domain if it must be added. */
    private List<Domain> reconcile(
            DomainName name, Wanted domain, Grant.Key key, Domains domains, Iterator<Long> ids, ImportCounts counts) {
        Domain target = domain.aliasOf == null ? null : known.get(domain.aliasOf);
        Domain existing = known.get(name);
        if (existing != null) {
            key.require(
                    Role.ADMIN,
                    Place.domain(existing.accountId(), requireNonNullElse(existing.aliasOf(), existing.id())));
            if (domain.account != null && domain.account != existing.accountId()) {
                throw new InvalidValue("account: %s is in account %d, and an import does not move it"
                        .formatted(name, existing.accountId()));
            }
            if (domain.ownRows > 0
                    && (domain.aliasOf == null
                            ? existing.aliasOf() != null
                            : target == null || !Objects.equals(existing.aliasOf(), target.id()))) {
                throw new InvalidValue(
                        "aliasOf: %s exists otherwise, and an import does not change it".formatted(name));
            }
            counts.unchanged += domain.ownRows;
            return List.of();
        }
        Long account = domain.account == null && target != null ? Long.valueOf(target.accountId()) : domain.account;
        if (account == null) {
            throw new InvalidValue("account is required, since %s is new".formatted(name));
        }
        domains.requireMayAdd(key, account);
        if (domain.aliasOf != null && (target == null || target.aliasOf() != null || target.accountId() != account)) {
            throw new InvalidValue("aliasOf: %s must be a domain of the same account that is not itself an alias"
                    .formatted(domain.aliasOf));
        }
        Domain added = new Domain(ids.next(), account, name, target == null ? null : target.id());
        remember(added);
        counts.added += Math.min(domain.ownRows, 1);
        counts.unchanged += Math.max(domain.ownRows - 1, 0);
        return List.of(added);
    }

    private Uni<Void> addAccounts(Change change, List<Domain> fresh) {
        Map<Scope, Integer> lines = new LinkedHashMap<>();
        fresh.forEach(domain ->
                lines.putIfAbsent(Scope.account(domain.accountId()), requireNonNull(wanted.get(domain.name())).line));
        return DirectoryTables.accounts("id = any($1)", (Object) Sql.numbers(lines.keySet(), Scope::id))
                .invoke(existing -> existing.forEach(account -> lines.remove(account.scope())))
                .chain(() -> DeletedScopes.among(lines.keySet()))
                .invoke(deleted -> deleted.forEach(scope -> problems.add(
                        requireNonNull(lines.get(scope)),
                        "account: %d was deleted, and ids are never reused".formatted(scope.id()))))
                .chain(() -> DirectoryTables.addAccounts(
                        change,
                        lines.keySet().stream()
                                .map(scope -> new Account(scope.id(), "Account " + scope.id()))
                                .toList()));
    }

    private void remember(Domain domain) {
        known.put(domain.name(), domain);
        knownById.put(domain.id(), domain);
    }
}
