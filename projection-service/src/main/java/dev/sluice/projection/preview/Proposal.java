package dev.sluice.projection.preview;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.Merge;
import dev.sluice.events.InvalidValue;
import dev.sluice.events.address.Address;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.directory.MailboxType;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Database;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What saving a change would store.
 *
 * @param saved each replaces its scope's block of the same kind
 * @param newMailbox the record of the mailbox that the save would add to the directory
 */
record Proposal(
        List<EntryRecord> removed,
        List<EntryRecord> added,
        List<SettingsBlock> saved,
        List<SettingsBlock> dropped,
        @Nullable MailboxRecord newMailbox) {
    static final Proposal NOTHING = new Proposal(List.of(), List.of(), List.of(), List.of(), null);

    private static final int MOST_ENTRIES = 5000;

    /** Throws {@link InvalidValue} for a change that could not be saved. It blocks. */
    static Proposal of(Database database, PreviewRequest request, Grant grant, Limits limits) {
        if (!request.namesAChange()) {
            throw new InvalidValue(
                    "name the change to try: add, remove, tolerance, filterLevel, spamHandling, requiredHits, discard, quarantine or inherit");
        }
        Scope scope = grant.scope();
        List<EntryRecord> removed =
                entries("remove", request.remove(), entry -> entry.at(scope, PatternLimits.NONE, Set.of()));
        List<EntryRecord> added = additions(database, request, scope, limits.patterns(), removed);
        ProposedSettings settings = new ProposedSettings(request, grant, limits, database);
        List<SettingsBlock> saved = settings.saved();
        boolean addsMailbox = grant.isUnlisted() && !(saved.isEmpty() && added.isEmpty());
        return new Proposal(removed, added, saved, settings.dropped(), addsMailbox ? newMailbox(grant, saved) : null);
    }

    private static List<EntryRecord> additions(
            Database database, PreviewRequest request, Scope scope, PatternLimits limits, List<EntryRecord> removed) {
        Set<String> verified = TrialLists.stored(
                        database,
                        entries(
                                "add",
                                request.add(),
                                entry -> entry.at(scope, limits, Set.of()).key()))
                .stream()
                .filter(entry -> entry.verified() != null
                        && requireNonNullElse(entry.expiry(), Instant.MAX).isAfter(Instant.now()))
                .map(EntryRecord::key)
                .collect(Collectors.toCollection(HashSet::new));
        removed.forEach(entry -> verified.remove(entry.key()));
        return entries("add", request.add(), entry -> {
            EntryRecord record = entry.at(scope, limits, verified);
            Instant expiry = record.expiry();
            if (expiry != null && expiry.isBefore(Instant.now())) {
                throw new InvalidValue("expiresAt: %s has already passed".formatted(expiry));
            }
            return record;
        });
    }

    private static <T> List<T> entries(
            String field, @Nullable List<PreviewRequest.Entry> given, Function<PreviewRequest.Entry, T> read) {
        List<PreviewRequest.Entry> entries = requireNonNullElse(given, List.of());
        if (entries.size() > MOST_ENTRIES) {
            throw new InvalidValue("%s has more than the limit of %d entries".formatted(field, MOST_ENTRIES));
        }
        List<T> records = new ArrayList<>();
        for (PreviewRequest.Entry entry : entries) {
            try {
                records.add(read.apply(
                        requireNonNullElse(entry, new PreviewRequest.Entry(null, null, null, null, null, null))));
            } catch (InvalidValue e) {
                throw new InvalidValue("%s[%d]: %s".formatted(field, records.size(), e.getMessage()));
            }
        }
        return records;
    }

    private static MailboxRecord newMailbox(Grant grant, List<SettingsBlock> saved) {
        Address address = requireNonNull(grant.mailbox());
        return Merge.mailbox(
                new Mailbox(
                        Grant.UNLISTED,
                        grant.place().lane().id(),
                        null,
                        address.local(),
                        UserType.USER,
                        MailboxType.STANDARD,
                        null),
                address.domain(),
                saved);
    }
}
