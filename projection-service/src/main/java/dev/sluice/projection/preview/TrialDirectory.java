package dev.sluice.projection.preview;

import static java.util.Objects.requireNonNull;

import dev.sluice.engine.PartialView;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.EffectiveRecord;
import dev.sluice.events.effective.MailboxRecord;
import dev.sluice.kit.db.Sql;
import dev.sluice.projection.view.SupposedRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the domain and mailbox records that recipients need, without and with a proposal. It blocks. */
final class TrialDirectory {
    private static final int MOST_REMEMBERED = 30_000;

    private final Proposal proposal;
    private final RecipientDelimiters delimiters;
    private final Map<String, SupposedRecords.Versions> known = new HashMap<>();

    TrialDirectory(Proposal proposal, RecipientDelimiters delimiters) {
        this.proposal = proposal;
        this.delimiters = delimiters;
    }

    /** By key. */
    Map<String, SupposedRecords.Versions> recordsFor(Set<String> recipients) {
        if (known.size() > MOST_REMEMBERED) {
            known.clear();
        }
        Map<String, SupposedRecords.Versions> needed = new HashMap<>();
        List<PartialView> open = new ArrayList<>();
        recipients.forEach(recipient -> open.add(new PartialView(recipient, delimiters)));
        while (!open.isEmpty()) {
            load(open.stream()
                    .flatMap(view -> view.wantedKeys().stream())
                    .filter(key -> !known.containsKey(key))
                    .collect(Collectors.toSet()));
            for (PartialView view : open) {
                List<EffectiveRecord> found = new ArrayList<>();
                for (String key : view.wantedKeys()) {
                    SupposedRecords.Versions versions = requireNonNull(known.get(key));
                    if (versions.before() != null) {
                        needed.put(key, versions);
                        found.add(versions.before());
                    }
                }
                view.supply(found);
            }
            open.removeIf(view -> view.wantedKeys().isEmpty());
        }
        MailboxRecord added = proposal.newMailbox();
        if (added != null) {
            needed.putIfAbsent(added.key(), new SupposedRecords.Versions(null, added));
        }
        return needed;
    }

    private void load(Set<String> keys) {
        if (!keys.isEmpty()) {
            known.putAll(Sql.blocking(
                    () -> Sql.session(() -> SupposedRecords.of(keys, proposal.saved(), proposal.dropped()))));
        }
    }
}
