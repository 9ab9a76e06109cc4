package dev.sluice.tolerance.directory.imports;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.UserType;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.tolerance.directory.DirectoryTables;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What a sync removes: the mailboxes and aliases that the file lacks, in the domains that it mentions. */
final class Sweep {
    private static final int ALWAYS_ALLOWED = 5;
    private static final int ONE_IN = 10;
    private static final int NAMED = 1000;

    final Claims claims = new Claims();
    final Renames renames = new Renames();

    /** The addresses of the first that it removes. */
    final List<String> firstNames = new ArrayList<>();

    private final boolean sparesUsers;
    private final SkippedDomains skipped;
    private final DirectoryTables tables;
    private final Map<Long, Tally> mentioned = new LinkedHashMap<>();

    /** Domains that the file does not mention, and that lose aliases along with their targets. */
    private final Map<Long, Tally> elsewhere = new LinkedHashMap<>();

    private final List<Long> aliases = new ArrayList<>();
    private final List<Long> mailboxes = new ArrayList<>();

    /** The domain of each mailbox that goes, renamed or not. */
    private final Map<Long, Long> homes = new HashMap<>();

    /** One domain's mailboxes and aliases, from before the import. */
    private static final class Tally {
        final DomainName name;
        final long before;
        long kept;
        long lost;

        /** The mentioned domains whose sync causes the loss. */
        final Set<Long> causes = new HashSet<>();

        Tally(DomainName name, long before) {
            this.name = name;
            this.before = before;
        }
    }

    Sweep(boolean sparesUsers, SkippedDomains skipped, DirectoryTables tables) {
        this.skipped = skipped;
        this.sparesUsers = sparesUsers;
        this.tables = tables;
    }

    /** Call it before any mailbox is added. */
    Uni<Void> cover(Transaction tx, Set<Long> domains) {
        return count(tx, domains, mentioned);
    }

    /** Notes the first line about a mailbox that was there before. */
    void keep(Mailbox mailbox, int line) {
        claims.put(mailbox, line);
        Tally domain = mentioned.get(mailbox.domainId());
        if (domain != null) {
            domain.kept++;
        }
    }

    /** Whether it goes, unless a line that is yet to be read is about it. */
    boolean takes(Mailbox mailbox) {
        return mentioned.containsKey(mailbox.domainId())
                && claims.lineOf(mailbox) == 0
                && !(sparesUsers && mailbox.userType() == UserType.USER);
    }

    /** Removes them by {@code delete}, aliases first, and gives their number. Call it after the last row. The renamed are the caller's to delete. */
    Uni<Integer> remove(Transaction tx, boolean force, Function<List<Mailbox>, Uni<?>> delete) {
        Function<List<Long>, Uni<?>> deleteByIds =
                ids -> tables.mailboxes(tx, "id = any($1) order by id", (Object) Sql.numbers(ids, id -> id))
                        .chain(delete::apply);
        return findLacking(tx)
                .chain(() -> findAliasesElsewhere(tx))
                .invoke(() -> {
                    if (!force) {
                        refuseLargeLoss();
                    }
                })
                .chain(() -> Sql.inChunks(aliases, deleteByIds))
                .chain(() -> Sql.inChunks(mailboxes, deleteByIds))
                .map(done -> aliases.size() + mailboxes.size());
    }

    /** A domain whose every name is in the file is not read again. */
    private Uni<Void> findLacking(Transaction tx) {
        return Sql.each(
                mentioned.entrySet().stream()
                        .filter(domain -> domain.getValue().kept < domain.getValue().before)
                        .toList(),
                domain -> tables.eachMailboxPage(tx, domain.getKey(), page -> {
                    page.stream().filter(this::takes).forEach(mailbox -> lose(mailbox, domain.getValue()));
                    return Uni.createFrom().voidItem();
                }));
    }

    private Uni<Void> findAliasesElsewhere(Transaction tx) {
        return Sql.inChunks(
                List.copyOf(homes.keySet()),
                targets -> tables.mailboxes(tx, "parent_id = any($1)", (Object) Sql.numbers(targets, id -> id))
                        .map(found ->
                                found.stream().filter(alias -> !takes(alias)).toList())
                        .call(found -> count(
                                tx,
                                found.stream()
                                        .map(Mailbox::domainId)
                                        .filter(id -> !elsewhere.containsKey(id))
                                        .distinct()
                                        .toList(),
                                elsewhere))
                        .invoke(found ->
                                found.forEach(alias -> lose(alias, requireNonNull(elsewhere.get(alias.domainId()))))));
    }

    private void lose(Mailbox mailbox, Tally domain) {
        if (mailbox.aliasOf() == null) {
            homes.put(mailbox.id(), mailbox.domainId());
        }
        if (renames.isRenamed(mailbox)) {
            return;
        }
        (mailbox.aliasOf() == null ? mailboxes : aliases).add(mailbox.id());
        domain.lost++;
        domain.causes.add(takes(mailbox) ? mailbox.domainId() : requireNonNull(homes.get(mailbox.aliasOf())));
        if (firstNames.size() < NAMED) {
            firstNames.add(mailbox.name() + "@" + domain.name);
        }
    }

    /** Removing a mailbox purges its policy, and an export that was cut off must not do that. */
    private void refuseLargeLoss() {
        refuseLargeLoss(mentioned.values());
        refuseLargeLoss(elsewhere.values());
        long lost = mentioned.values().stream().mapToLong(domain -> domain.lost).sum();
        long before =
                mentioned.values().stream().mapToLong(domain -> domain.before).sum();
        if (isLarge(lost, before)) {
            throw refusal(loss(lost, before, "the file's domains"));
        }
    }

    private void refuseLargeLoss(Collection<Tally> domains) {
        boolean skippedMore = false;
        for (Tally domain : domains) {
            if (isLarge(domain.lost, domain.before)) {
                String loss = loss(domain.lost, domain.before, domain.name.value());
                if (!skipped.allowed) {
                    throw refusal(loss);
                }
                for (long cause : domain.causes) {
                    skippedMore |= skipped.add(requireNonNull(mentioned.get(cause)).name, loss + ".");
                }
            }
        }
        if (skippedMore) {
            skipWhereRenamesLead();
            throw new SkippedDomains.StartAgain();
        }
    }

    /** A new name that was added now would not be new in the sync that renames, and the policy would be lost. */
    private void skipWhereRenamesLead() {
        boolean skippedMore = true;
        while (skippedMore) {
            skippedMore = false;
            for (Renames.Rename rename : renames.all()) {
                Tally from = requireNonNull(mentioned.get(rename.from().domainId()));
                Tally to = mentioned.get(rename.to().domainId());
                skippedMore |= to != null
                        && skipped.has(from.name)
                        && skipped.add(
                                to.name, "Mailboxes move to it from %s, which is not synced.".formatted(from.name));
            }
        }
    }

    private static boolean isLarge(long lost, long before) {
        return lost > ALWAYS_ALLOWED && lost * ONE_IN > before;
    }

    private static String loss(long lost, long before, String where) {
        return "This would remove %d of the %d mailboxes and aliases of %s, with their policy"
                .formatted(lost, before, where);
    }

    private static Refusal refusal(String loss) {
        return new Refusal(
                Refusal.Reason.CONFLICT,
                loss + ", so nothing was changed. If the file is whole, send it with force=true.");
    }

    private static Uni<Void> count(Transaction tx, Collection<Long> domains, Map<Long, Tally> into) {
        return Sql.inChunks(
                List.copyOf(domains),
                chunk -> tx.query(
                                "select id, name, mailboxes from domain where id = any($1) order by id",
                                row -> Map.entry(row.number(0), new Tally(new DomainName(row.text(1)), row.number(2))),
                                (Object) Sql.numbers(chunk, id -> id))
                        .invoke(found -> found.forEach(domain -> into.put(domain.getKey(), domain.getValue()))));
    }
}
