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
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.DeletedScopes;
import dev.sluice.store.change.Edit;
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

    final SkippedDomains skipped;

    private final ImportFile file;
    private final ImportProblems problems;
    private final @Nullable Long defaultAccount;
    private final Database database;
    private final DeletedScopes deletedScopes;
    private final DirectoryTables tables;
    private final List<Edit> retargeted = new ArrayList<>();
    private final Map<DomainName, Wanted> wanted = new LinkedHashMap<>();
    private final Map<DomainName, Domain> known = new HashMap<>();
    private final Map<Long, Domain> knownById = new HashMap<>();
    private final Set<Long> skippingAccounts = new HashSet<>();

    /** What the file says about one domain, over all its rows. */
    private static final class Wanted {
        int line;
        int ownLine;
        int ownRows;
        boolean accepted;

        @Nullable
        Long account;

        @Nullable
        DomainName aliasOf;
    }

    /** Reads and checks the whole file, without the database. {@code defaultAccount} is for new domains that name none. */
    DomainImport(
            ImportFile file,
            @Nullable Long defaultAccount,
            SkippedDomains skipped,
            Database database,
            DeletedScopes deletedScopes,
            DirectoryTables tables) {
        this.file = file;
        this.skipped = skipped;
        this.problems = file.problems;
        this.defaultAccount = defaultAccount;
        file.firstPass().forEach(this::note);
        this.database = database;
        this.deletedScopes = deletedScopes;
        this.tables = tables;
    }

    /** Whether a mailbox's row can be applied. It is skipped if its domain's line was wrong, or was skipped itself. */
    boolean admits(ImportRow row) {
        DomainName ofLine = row.proxy() ? requireNonNull(row.targetDomain()) : row.domain();
        if (isSkipped(ofLine) || isSkipped(row.domain())) {
            return false;
        }
        Wanted domain = requireNonNull(wanted.get(ofLine));
        if (!domain.accepted && !problems.isWrong(row.line())) {
            problems.skip(row.line(), "Its domain is left out: see line %d.".formatted(domain.line));
        }
        return domain.accepted;
    }

    /** Whether a domain of the account is skipped, so that an alias's target may be missing only for that. */
    boolean skipsAnyIn(long account) {
        return skippingAccounts.contains(account);
    }

    private boolean isSkipped(DomainName name) {
        return skipped.has(name)
                || real(name).filter(home -> skipped.has(home.name())).isPresent();
    }

    /** The real domains that have rows of their own, or of their mailboxes. An alias does not stand for its target here. */
    Set<Long> mentioned() {
        return wanted.entrySet().stream()
                .filter(domain -> domain.getValue().accepted && !skipped.has(domain.getKey()))
                .map(domain -> requireNonNull(known.get(domain.getKey())))
                .filter(domain -> domain.aliasOf() == null)
                .map(Domain::id)
                .collect(Collectors.toSet());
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
        Optional.ofNullable(defaultAccount).ifPresent(accounts::add);
        wanted.values().stream()
                .map(domain -> domain.account)
                .filter(Objects::nonNull)
                .forEach(accounts::add);
        return database.read(tx -> Sql.inChunks(
                        List.copyOf(wanted.keySet()),
                        names -> tx.query(
                                        "select distinct account_id from domain where name = any($1)",
                                        row -> row.number(0),
                                        (Object) Sql.texts(names, name -> name))
                                .invoke(accounts::addAll)))
                .replaceWith(accounts);
    }

    Uni<Void> apply(Change change, Set<Long> locked, Grant.Key key, Domains domains, ImportCounts counts) {
        return Sql.inChunks(
                        List.copyOf(wanted.keySet()),
                        names -> tables.domains(
                                        change.tx(),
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
                .chain(() -> tables.newIds(change.tx(), (int) wanted.entrySet().stream()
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
                                    .ifPresent(added -> {
                                        domain.getValue().accepted = true;
                                        fresh.addAll(added);
                                    }));
                    known.values().stream()
                            .filter(domain -> skipped.has(domain.name()))
                            .forEach(domain -> skippingAccounts.add(domain.accountId()));
                    return addAccounts(change, fresh)
                            .chain(() -> tables.addDomains(change, fresh))
                            .chain(() -> tables.retargetDomains(change, retargeted));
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
        if (row.proxy()) {
            return;
        }
        if (row.account() != null && domain.account != null && !row.account().equals(domain.account)) {
            problems.add(
                    row.line(),
                    "Lines %d and %d disagree about the account of %s."
                            .formatted(domain.line, row.line(), row.domain()));
        } else if (!row.isMailbox() && domain.ownRows > 0 && !Objects.equals(row.targetDomain(), domain.aliasOf)) {
            problems.add(
                    row.line(),
                    "Lines %d and %d disagree about %s.".formatted(domain.ownLine, row.line(), row.domain()));
        } else {
            if (domain.line == 0 || (domain.account == null && row.account() != null)) {
                domain.line = row.line();
                domain.account = row.account();
            }
            if (!row.isMailbox()) {
                domain.ownLine = domain.ownRows++ == 0 ? row.line() : domain.ownLine;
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
        }
        if (domain.aliasOf != null && target == null && file.hasForeignAliases()) {
            throw new ImportProblems.Skip("Its target is not a domain that Sluice hosts.");
        }
        if (target != null && target.aliasOf() != null && skipped.has(target.name())) {
            skipped.add(name, "Its target, %s, is not synced.".formatted(target.name()));
            return List.of();
        }
        if (existing != null) {
            update(existing, domain, target, key, counts);
            return List.of();
        }
        Long account = domain.account != null
                ? domain.account
                : target != null ? Long.valueOf(target.accountId()) : defaultAccount;
        if (account == null) {
            throw new InvalidValue("account is required, since %s is new".formatted(name));
        }
        domains.requireMayAdd(key, account);
        Long targetId =
                domain.aliasOf == null ? null : checked(domain, target, account).id();
        Domain added = new Domain(ids.next(), account, name, targetId);
        remember(added);
        counts.added += Math.min(domain.ownRows, 1);
        counts.unchanged += Math.max(domain.ownRows - 1, 0);
        return List.of(added);
    }

    private void update(Domain existing, Wanted domain, @Nullable Domain target, Grant.Key key, ImportCounts counts) {
        if (domain.account != null && domain.account != existing.accountId()) {
            throw new InvalidValue("account: %s is in account %d, and an import does not move it"
                    .formatted(existing.name(), existing.accountId()));
        }
        if (domain.ownRows > 0 && (domain.aliasOf == null) != (existing.aliasOf() == null)) {
            String why = "%s exists as %s, and no import changes that. Delete it first."
                    .formatted(existing.name(), existing.aliasOf() == null ? "a real domain" : "an alias");
            if (!skipped.allowed) {
                throw new InvalidValue("aliasOf: " + why);
            }
            skipped.add(existing.name(), why);
            return;
        }
        if (domain.aliasOf == null || (target != null && Objects.equals(existing.aliasOf(), target.id()))) {
            counts.unchanged += domain.ownRows;
            return;
        }
        if (!file.syncs) {
            throw new InvalidValue(
                    "aliasOf: %s exists otherwise, and only mode=sync changes it".formatted(existing.name()));
        }
        long targetId = checked(domain, target, existing.accountId()).id();
        key.require(Role.ADMIN, Place.domain(existing.accountId(), targetId));
        Domain after = new Domain(existing.id(), existing.accountId(), existing.name(), targetId);
        retargeted.add(new Edit(after.lane(), existing, after));
        remember(after);
        counts.updated++;
        counts.unchanged += domain.ownRows - 1;
    }

    private static Domain checked(Wanted alias, @Nullable Domain target, long account) {
        if (target == null || target.aliasOf() != null || target.accountId() != account) {
            throw new InvalidValue("aliasOf: %s must be a domain of the same account that is not itself an alias"
                    .formatted(alias.aliasOf));
        }
        return target;
    }

    private Uni<Void> addAccounts(Change change, List<Domain> fresh) {
        Map<Scope, Integer> lines = new LinkedHashMap<>();
        fresh.forEach(domain ->
                lines.putIfAbsent(Scope.account(domain.accountId()), requireNonNull(wanted.get(domain.name())).line));
        return tables.accounts(change.tx(), "id = any($1)", (Object) Sql.numbers(lines.keySet(), Scope::id))
                .invoke(existing -> existing.forEach(account -> lines.remove(account.scope())))
                .chain(() -> deletedScopes.among(change.tx(), lines.keySet()))
                .invoke(deleted -> deleted.forEach(scope -> problems.addFatal(
                        requireNonNull(lines.get(scope)),
                        "account: %d was deleted, and ids are never reused".formatted(scope.id()))))
                .chain(() -> tables.addAccounts(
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
