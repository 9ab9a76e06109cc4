package dev.sluice.tolerance.directory.imports;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Place;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.imports.ImportProblems;
import dev.sluice.store.change.Change;
import dev.sluice.tolerance.directory.CascadingDelete;
import dev.sluice.tolerance.directory.DirectoryTables;
import io.smallrye.mutiny.Uni;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The later passes of an import: mailboxes, then aliases, one chunk of rows at a time, and then what a sync removes. */
final class MailboxImport {
    /** How many aliases may lie between an alias and its mailbox. Each may take one more pass over the file. */
    private static final int LONGEST_CHAIN = 8;

    private static final String NOT_HOSTED = "Its target is not a mailbox that Sluice hosts in the same account.";

    /** The accounts that got a new mailbox. */
    final Set<Long> grown = new HashSet<>();

    private final Change change;
    private final Grant.Key key;
    private final ImportFile file;
    private final DomainImport domains;
    private final CascadingDelete delete;
    private final ImportCounts counts;
    private final GroupImport groups;
    private final Sweep sweep;
    private final DirectoryTables tables;

    /** New aliases that take the name of a mailbox, which must be removed first. */
    private final Map<NameInDomain, Mailbox> successors = new LinkedHashMap<>();

    /** The lines of aliases whose target a later line may yet add. */
    private BitSet waiting = new BitSet();

    /** Whether a target with a tag stands for its mailbox. Not while a later line may yet name it in full. */
    private boolean ignoresTags;

    /** Whether this is the last pass, in which no target can turn up any more. */
    private boolean givesUp;

    private long firstNewId = Long.MAX_VALUE;

    MailboxImport(
            Change change,
            Grant.Key key,
            ImportFile file,
            DomainImport domains,
            CascadingDelete delete,
            ImportCounts counts,
            DirectoryTables tables) {
        this.change = change;
        this.key = key;
        this.file = file;
        this.domains = domains;
        this.delete = delete;
        this.counts = counts;
        this.groups = new GroupImport(change, domains, tables);
        this.sweep = new Sweep(file.format.isAliasMap(), domains.skipped, tables);
        this.tables = tables;
        this.ignoresTags = !file.hasForeignAliases();
    }

    Uni<Void> apply(boolean force) {
        return sweep.cover(change.tx(), file.syncs ? domains.mentioned() : Set.of())
                .chain(() -> file.inChunks(file.mailboxLines, false, this::applyChunk))
                .chain(() -> applyAliases(file.aliasLines, LONGEST_CHAIN))
                .invoke(file.problems::throwIfAny)
                .chain(() -> remove(force));
    }

    private Uni<Void> applyAliases(BitSet lines, int passesLeft) {
        waiting = new BitSet();
        return file.inChunks(lines, true, this::applyChunk).chain(() -> {
            if (!waiting.isEmpty() && !waiting.equals(lines) && passesLeft > 0) {
                return applyAliases(waiting, passesLeft - 1);
            }
            if (!waiting.isEmpty() && !ignoresTags) {
                ignoresTags = true;
                return applyAliases(waiting, LONGEST_CHAIN);
            }
            if (!waiting.isEmpty() && !givesUp && !domains.skipped.all().isEmpty()) {
                givesUp = true;
                return applyAliases(waiting, 0);
            }
            waiting.stream().forEach(line -> file.problems.skip(line, NOT_HOSTED));
            return Uni.createFrom().voidItem();
        });
    }

    /** A line that could not be read may be about any mailbox, so with one of those nothing is removed. */
    private Uni<Void> remove(boolean force) {
        if (!file.problems.isEmpty()) {
            sweep.renames
                    .all()
                    .forEach(
                            rename -> file.problems.skip(
                                    rename.line(),
                                    "A file that has problems renames no mailbox. Copy its settings and lists to the new address before the next sync removes them."));
            successors
                    .values()
                    .forEach(alias -> file.problems.skip(
                            sweep.claims.lineOf(alias), "It is a mailbox, and a file that has problems removes none."));
            return Uni.createFrom().voidItem();
        }
        List<Renames.Rename> renames = sweep.renames.all();
        counts.added += successors.size() - renames.size();
        counts.updated += renames.size();
        renames.forEach(
                rename -> file.problems.warn(
                        rename.line(),
                        "The mailbox was renamed. Its settings and lists go to the new address; its keys, password and message log are removed."));
        sweep.renames
                .merged()
                .forEach(
                        merge -> file.problems.warn(
                                merge.line(),
                                "Several mailboxes turn into aliases of one new mailbox, which gets the settings and lists of none."));
        return sweep.remove(change.tx(), force, mailboxes -> delete.mailboxes(change, mailboxes))
                .invoke(removed -> {
                    counts.removed = removed;
                    counts.removedNames = sweep.firstNames;
                })
                .chain(() -> Sql.each(renames, rename -> delete.renamed(change, rename.from(), rename.to())))
                .chain(() -> tables.addMailboxes(change, List.copyOf(successors.values())));
    }

    private Uni<Void> applyChunk(List<ImportRow> all) {
        List<ImportRow> rows = all.stream()
                .filter(domains::admits)
                .filter(this::isHosted)
                .map(row -> onlyForwards(row) ? row.asForwarder() : row)
                .toList();
        List<NameInDomain> names = rows.stream().map(this::own).toList();
        List<NameInDomain> targets = rows.stream().flatMap(this::targetNames).toList();
        return groups.addMissing(rows)
                .chain(() -> Chunk.read(change.tx(), tables, names, targets, successors))
                .chain(chunk -> tables.newIds(change.tx(), (int) rows.stream()
                                .filter(row -> chunk.find(own(row))
                                        .filter(stored -> isAlias(stored) == row.isAlias())
                                        .isEmpty())
                                .count())
                        .invoke(ids -> rows.forEach(row -> file.problems.attempt(row.line(), () -> {
                            reconcile(row, chunk, ids);
                            return row;
                        })))
                        .chain(() -> chunk.write(change, delete)));
    }

    /** An export's further addresses include such as {@code ann@tenant.onmicrosoft.com}, whose mail never comes here. */
    private boolean isHosted(ImportRow row) {
        if (!row.proxy()) {
            return true;
        }
        long account =
                domains.real(requireNonNull(row.targetDomain())).orElseThrow().accountId();
        boolean hosted = domains.real(row.domain())
                .filter(domain -> domain.accountId() == account && reaches(account, domain.id()))
                .isPresent();
        if (!hosted) {
            file.problems.warn(
                    row.line(),
                    "The further addresses in domains that the account does not have are left out, such as %s@%s."
                            .formatted(row.name(), row.domain()));
        }
        return hosted;
    }

    private boolean onlyForwards(ImportRow row) {
        return row.isAlias()
                && file.hasForeignAliases()
                && !requireNonNull(row.name()).isCatchAll()
                && targetNames(row).findAny().isEmpty();
    }

    /** Checks a row against the directory and the rows before it, and notes what must be written. */
    private void reconcile(ImportRow row, Chunk chunk, Iterator<Long> ids) {
        Mailbox target = row.isAlias() ? target(row, chunk).orElse(null) : null;
        Long targetId = target == null ? null : target.id();
        Mailbox existing = chunk.find(own(row)).orElse(null);
        if (row.isAlias() && target == null) {
            await(row, existing);
        } else if (existing == null) {
            chunk.add(fresh(row, targetId, ids));
            counts.added++;
        } else if (Objects.equals(targetId, existing.id())) {
            // Such as ann@ in a domain's alias, which leads to Ann already.
            counts.unchanged++;
        } else if (file.format.isAliasMap() && existing.userType() == UserType.USER && row.type() != null) {
            // A map says nothing of a user but that the mail is forwarded for now.
            update(row.asForwardingUser(), existing, null, chunk);
            file.problems.warn(row.line(), "It is a mailbox in Sluice. It stays one, and is marked as forwarding.");
        } else if (!row.isAlias() && !file.mailboxLines.get(row.line()) && isAlias(existing) && !file.syncs) {
            throw new ImportProblems.Skip("It forwards out of the account, and only mode=sync changes an alias.");
        } else if (isAlias(existing) != row.isAlias() && sweep.takes(existing)) {
            if (target != null && target.id() >= firstNewId) {
                sweep.renames.consider(row.line(), existing, target);
            }
            replace(row, existing, fresh(row, targetId, ids), chunk);
        } else {
            update(row, existing, targetId, chunk);
        }
    }

    /** The target may be new in a skipped domain, and a later sync must still find the name as it is. */
    private void await(ImportRow row, @Nullable Mailbox existing) {
        if (givesUp
                && existing != null
                && domains.skipsAnyIn(domains.real(row.domain()).orElseThrow().accountId())) {
            if (sweep.claims.lineOf(existing) == 0) {
                sweep.keep(existing, row.line());
            }
            throw new ImportProblems.Skip("Its target is missing while a domain is not synced, so it stays as it is.");
        }
        waiting.set(row.line());
    }

    private Mailbox fresh(ImportRow row, @Nullable Long targetId, Iterator<Long> ids) {
        Domain home = domains.real(row.domain()).orElseThrow();
        Mailbox added = new Mailbox(
                ids.next(),
                home.id(),
                groups.idOf(row),
                requireNonNull(row.name()),
                requireNonNullElse(row.type(), UserType.USER),
                MailboxType.STANDARD,
                targetId,
                row.forwards(),
                null);
        firstNewId = Math.min(firstNewId, added.id());
        sweep.claims.put(added, row.line());
        grown.add(home.accountId());
        return added;
    }

    /** Nothing turns into an alias or back, so a new one takes the name. A mailbox that goes counts as removed. */
    private void replace(ImportRow row, Mailbox existing, Mailbox successor, Chunk chunk) {
        if (isAlias(existing)) {
            sweep.keep(existing, row.line());
            chunk.deleteAlias(existing);
            chunk.add(successor);
            counts.updated++;
        } else {
            successors.put(own(row), successor);
            chunk.put(successor);
        }
    }

    private void update(ImportRow row, Mailbox existing, @Nullable Long targetId, Chunk chunk) {
        Long groupId =
                row.group() != null || (file.syncs && file.format.hasGroups()) ? groups.idOf(row) : existing.groupId();
        Mailbox wanted = new Mailbox(
                existing.id(),
                existing.domainId(),
                groupId,
                existing.name(),
                requireNonNullElse(row.type(), isAlias(existing) ? UserType.USER : existing.userType()),
                existing.mailboxType(),
                targetId,
                // Only a sync takes the mark away.
                (row.forwards() != null && (row.forwards() || file.syncs)) ? row.forwards() : existing.forwards(),
                null);
        int earlier = sweep.claims.lineOf(existing);
        if (wanted.equals(existing)) {
            counts.unchanged++;
        } else {
            refuseChange(row, existing, wanted, earlier);
            chunk.edit(existing, wanted);
            counts.updated++;
        }
        if (earlier == 0) {
            sweep.keep(existing, row.line());
        }
    }

    private void refuseChange(ImportRow row, Mailbox existing, Mailbox wanted, int earlier) {
        boolean sameKind =
                existing.userType() == wanted.userType() && Objects.equals(existing.aliasOf(), wanted.aliasOf());
        boolean joinsAGroup = sameKind && existing.groupId() == null && existing.id() < firstNewId;
        String address = row.name() + "@" + row.domain();
        // One change can publish a mailbox only once, and the earlier line may have marked it.
        if (earlier > 0 && (file.syncs || !joinsAGroup || wanted.forwards() != null)) {
            throw new InvalidValue("Lines %d and %d disagree about %s."
                    .formatted(Math.min(earlier, row.line()), Math.max(earlier, row.line()), address));
        }
        if (isAlias(existing) != isAlias(wanted)) {
            throw new InvalidValue("aliasOf: %s exists as %s, and this import does not change that"
                    .formatted(address, isAlias(existing) ? "an alias" : "a mailbox"));
        }
        boolean onlyMarks = wanted.equals(existing.withForwards(true));
        if (!file.syncs && !joinsAGroup && !onlyMarks) {
            throw new InvalidValue(
                    sameKind
                            ? "group: %s is already placed otherwise, and only mode=sync moves it".formatted(address)
                            : "aliasOf: %s exists otherwise, and only mode=sync changes it".formatted(address));
        }
    }

    /** Empty when a later line may yet add the target. */
    private Optional<Mailbox> target(ImportRow row, Chunk chunk) {
        Optional<Mailbox> named =
                targetNames(row).flatMap(name -> chunk.find(name).stream()).findFirst();
        if (!file.hasForeignAliases()) {
            return Optional.of(named.filter(mailbox -> !isAlias(mailbox))
                    .orElseThrow(() -> new InvalidValue(
                            "aliasOf: %s@%s must be a mailbox of the same account that is not itself an alias"
                                    .formatted(row.targetName(), row.targetDomain()))));
        }
        if (targetNames(row).findAny().isEmpty()) {
            throw new ImportProblems.Skip(NOT_HOSTED);
        }
        long account = domains.real(row.domain()).orElseThrow().accountId();
        return named.filter(mailbox -> !sweep.takes(mailbox))
                .flatMap(chunk::real)
                .filter(mailbox -> !sweep.takes(mailbox) && reaches(account, mailbox.domainId()));
    }

    /** Empty unless the target's domain is one that this alias may lead to. */
    private Stream<NameInDomain> targetNames(ImportRow row) {
        long account = domains.real(row.domain()).orElseThrow().accountId();
        return Optional.ofNullable(row.targetDomain())
                .flatMap(domains::real)
                .filter(domain -> domain.accountId() == account && reaches(account, domain.id()))
                .stream()
                .flatMap(domain -> Stream.of(
                                requireNonNull(row.targetName()),
                                row.targetName().withoutTag())
                        .limit(ignoresTags ? 2 : 1)
                        .distinct()
                        .map(name -> new NameInDomain(domain.id(), name.value())));
    }

    private boolean reaches(long account, long domain) {
        return Place.domain(account, domain).within(key.scope());
    }

    private NameInDomain own(ImportRow row) {
        return new NameInDomain(
                domains.real(row.domain()).orElseThrow().id(),
                requireNonNull(row.name()).value());
    }

    private static boolean isAlias(Mailbox mailbox) {
        return mailbox.aliasOf() != null;
    }
}
