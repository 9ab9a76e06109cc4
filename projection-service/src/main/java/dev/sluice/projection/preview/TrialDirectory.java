package dev.sluice.projection.preview;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.PartialView;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.projection.view.SupposedRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the domain and mailbox records that recipients need, without and with a proposal. It blocks. */
final class TrialDirectory {
    private static final int MOST_REMEMBERED = 30_000;

    private final Proposal proposal;
    private final RecipientDelimiters delimiters;
    private final Database database;
    private final Map<String, SupposedRecords.Versions> known = new HashMap<>();

    TrialDirectory(Proposal proposal, RecipientDelimiters delimiters, Database database) {
        this.proposal = proposal;
        this.delimiters = delimiters;
        this.database = database;
    }

    /** The two addresses of a copy. */
    record Addresses(String recipient, String deliveredTo) {}

    /**
     * What some copies are decided by.
     *
     * @param records by key
     * @param scopes those whose lists can have a say in each copy
     */
    record Needed(Map<String, SupposedRecords.Versions> records, Map<Addresses, Set<Scope>> scopes) {}

    Needed neededFor(Set<Addresses> copies) {
        if (known.size() > MOST_REMEMBERED) {
            known.clear();
        }
        Needed needed = new Needed(new HashMap<>(), new HashMap<>());
        collect(copies, SupposedRecords.Versions::before, needed);
        if (!proposal.saved().isEmpty() || !proposal.dropped().isEmpty()) {
            // New settings can name a new forwarding address.
            collect(copies, SupposedRecords.Versions::after, needed);
        }
        MailboxRecord added = proposal.newMailbox();
        if (added != null) {
            needed.records().putIfAbsent(added.key(), new SupposedRecords.Versions(null, added));
        }
        return needed;
    }

    private void collect(
            Set<Addresses> copies,
            Function<SupposedRecords.Versions, @Nullable EffectiveRecord> version,
            Needed needed) {
        Map<Addresses, PartialView> views = new HashMap<>();
        copies.forEach(copy -> views.put(copy, new PartialView(copy.recipient(), copy.deliveredTo(), delimiters)));
        List<PartialView> open = new ArrayList<>(views.values());
        while (!open.isEmpty()) {
            load(open.stream()
                    .flatMap(view -> view.wantedKeys().stream())
                    .filter(key -> !known.containsKey(key))
                    .collect(Collectors.toSet()));
            for (PartialView view : open) {
                List<EffectiveRecord> found = new ArrayList<>();
                for (String key : view.wantedKeys()) {
                    SupposedRecords.Versions versions = requireNonNull(known.get(key));
                    EffectiveRecord record = version.apply(versions);
                    if (record != null) {
                        needed.records().put(key, versions);
                        found.add(record);
                    }
                }
                view.supply(found);
            }
            open.removeIf(view -> view.wantedKeys().isEmpty());
        }
        views.forEach((copy, view) ->
                needed.scopes().computeIfAbsent(copy, none -> new HashSet<>()).addAll(view.scopes()));
    }

    private void load(Set<String> keys) {
        if (!keys.isEmpty()) {
            known.putAll(Sql.blocking(
                    () -> database.read(tx -> SupposedRecords.of(tx, keys, proposal.saved(), proposal.dropped()))));
        }
    }
}
