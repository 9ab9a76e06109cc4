package dev.sluice.store.policy;

import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.Version;
import dev.sluice.events.list.ListEntry;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.events.settings.DiscardBlock;
import dev.sluice.events.settings.ExchangeMailboxBlock;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.events.settings.QuarantineRulesBlock;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.settings.StandardMailboxBlock;
import dev.sluice.events.settings.ToleranceBlock;
import dev.sluice.store.change.Change;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.DeletedScopes;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives the settings and lists of a mailbox that was renamed to the mailbox of its new name. */
@Singleton
public class PolicyMover {
    private static final String COUNT_FOR_THE_ACCOUNT = """
            update lane_usage set account_id = (select account_id from lane_usage where lane = $1)
            where lane = $2 and account_id is null
            """;

    private final Changes changes;
    private final PolicyStore store;
    private final SettingsTable settingsTable;
    private final EntryTable entryTable;
    private final DeletedScopes deletedScopes;

    PolicyMover(
            Changes changes,
            PolicyStore store,
            SettingsTable settingsTable,
            EntryTable entryTable,
            DeletedScopes deletedScopes) {
        this.changes = changes;
        this.store = store;
        this.settingsTable = settingsTable;
        this.entryTable = entryTable;
        this.deletedScopes = deletedScopes;
    }

    /** What has been written for the new mailbox meanwhile is newer, and stays. */
    public Uni<Void> copy(Change change, Mailbox from, Mailbox to) {
        return settingsTable
                .allAt(change.tx(), List.of(from.scope()))
                .chain(blocks -> store.addMissing(
                        change,
                        to.lane(),
                        blocks.stream().map(block -> at(to.scope(), block)).toList()))
                .chain(() -> entryTable.eachPage(
                        change.tx(),
                        from.scope(),
                        page -> entryTable
                                .newIds(change.tx(), page.size())
                                .chain(ids ->
                                        store.addMissing(change, to.lane(), at(to.scope(), page, ids.iterator())))))
                .chain(() -> change.tx()
                        .run(
                                COUNT_FOR_THE_ACCOUNT,
                                from.lane().toString(),
                                to.lane().toString()));
    }

    /**
     * Follows a rename in the directory. Each step is a transaction that can be repeated.
     *
     * <ol>
     *   <li>Under the old lane's lock, record the delete, which ends all writes to the old mailbox.
     *   <li>Under the new lane's lock, move the policy. Two lanes' events come in any order, so the new mailbox may be
     *       gone already: then go on to the one that it was renamed to, or with none drop the policy.
     * </ol>
     */
    Uni<Void> follow(Mailbox from, Mailbox to, Version deleted) {
        return changes.purging(
                        from.lane(),
                        change -> deletedScopes
                                .mark(change.tx(), Map.of(from.scope(), deleted))
                                .chain(() -> deletedScopes.markRenamed(change.tx(), from.scope(), to))
                                .chain(() -> isGone(change, from)))
                // A restore of the directory may have brought it back since.
                .chain(gone -> gone.result() ? move(from, to) : Uni.createFrom().voidItem());
    }

    private Uni<Void> move(Mailbox from, Mailbox to) {
        return changes.purging(to.lane(), change -> moveOrFindNext(change, from, to))
                .chain(done -> done.result()
                        .map(next -> move(from, next))
                        .orElseGet(() -> Uni.createFrom().voidItem()));
    }

    private Uni<Optional<Mailbox>> moveOrFindNext(Change change, Mailbox from, Mailbox to) {
        return isGone(change, to)
                .chain(gone -> gone
                        ? deletedScopes.renamedTo(change.tx(), to.scope())
                        : copy(change, from, to).replaceWith(Optional.<Mailbox>empty()))
                .call(next -> next.isPresent()
                        ? Uni.createFrom().voidItem()
                        : store.drop(change, List.of(from.scope()), scope -> from.lane()));
    }

    private Uni<Boolean> isGone(Change change, Mailbox mailbox) {
        return deletedScopes.among(change.tx(), List.of(mailbox.scope())).map(gone -> !gone.isEmpty());
    }

    private static List<Fact> at(Scope scope, List<ListEntry> entries, Iterator<Long> ids) {
        return entries.stream()
                .<Fact>map(entry -> new ListEntry(
                        ids.next(),
                        scope,
                        entry.kind(),
                        entry.pattern(),
                        entry.spelling(),
                        entry.note(),
                        entry.expiresAt(),
                        entry.enforced(),
                        entry.verified()))
                .toList();
    }

    private static Fact at(Scope scope, SettingsBlock block) {
        if (block instanceof ToleranceBlock was) {
            return new ToleranceBlock(scope, was.tolerance());
        } else if (block instanceof StandardMailboxBlock was) {
            return new StandardMailboxBlock(scope, was.filterLevel(), was.handling());
        } else if (block instanceof ExchangeMailboxBlock was) {
            return new ExchangeMailboxBlock(
                    scope, was.filterLevel(), was.sendToDomainQuarantine(), was.quarantineOwner());
        } else if (block instanceof PreferencesBlock was) {
            return new PreferencesBlock(scope, was.values());
        } else if (block instanceof DiscardBlock was) {
            return new DiscardBlock(scope, was.rules());
        } else if (block instanceof QuarantineRulesBlock was) {
            return new QuarantineRulesBlock(scope, was.rules());
        } else if (block instanceof AttachmentRulesBlock was) {
            return new AttachmentRulesBlock(scope, was.rules());
        }
        throw new IllegalArgumentException(
                "A mailbox has no " + block.getClass().getSimpleName());
    }
}
