package dev.sluice.projection.preview;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.engine.Decision;
import dev.sluice.engine.Mail;
import dev.sluice.engine.Rule;
import dev.sluice.engine.Verdict;
import dev.sluice.engine.View;
import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.effective.EntryRecord;
import dev.sluice.events.message.MessageIds;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.messages.Replay;
import dev.sluice.projection.preview.TrialDirectory.Addresses;
import dev.sluice.projection.view.SupposedRecords;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides pages of messages twice with the engine of an edge node, without and with a proposal, and counts. It blocks. */
final class Trial {
    private static final int MOST_SHOWN = 100;
    private static final Set<Rule> NO_VERDICT = Set.of(Rule.NO_SCORE, Rule.UNKNOWN_RECIPIENT);

    private final Proposal proposal;
    private final View view = new View();
    private final TrialDirectory directory;
    private final TrialLists lists;
    private final List<String> touchedKeys;
    private final List<EntryRecord> touchedEntries;
    private final Instant now = Instant.now();
    private final List<Preview.Changed> shown = new ArrayList<>();
    private int examined;
    private int changed;
    private int unscored;

    private interface Results {
        void accept(Replay.Message message, Decision before, Decision after);
    }

    Trial(Proposal proposal, RecipientDelimiters delimiters, int mostHeldEntries, Database database) {
        this.proposal = proposal;
        view.useDelimiters(delimiters);
        directory = new TrialDirectory(proposal, delimiters, database);
        lists = new TrialLists(view, mostHeldEntries, database);
        touchedKeys = Stream.concat(proposal.removed().stream(), proposal.added().stream())
                .map(EntryRecord::key)
                .toList();
        touchedEntries = TrialLists.stored(database, touchedKeys);
    }

    int examined() {
        return examined;
    }

    /** False, with none of them examined, if the messages need more entries than fit in memory. */
    boolean examine(List<Replay.Message> page) {
        return decideTwice(page, this::compare);
    }

    /** The ids of those that would be clean. Never one that would need a score and has none. */
    Replay.Clean clean(List<Replay.Message> page) {
        List<String> ids = new ArrayList<>();
        boolean complete = decideTwice(page, (message, before, after) -> {
            if (after.verdict() == Verdict.CLEAN
                    && !NO_VERDICT.contains(after.reason().rule())) {
                ids.add(message.id());
            }
        });
        return new Replay.Clean(ids, complete);
    }

    private boolean decideTwice(List<Replay.Message> page, Results results) {
        List<Replay.Message> messages =
                page.stream().filter(message -> !message.condemned()).toList();

        TrialDirectory.Needed needed =
                directory.neededFor(messages.stream().flatMap(Trial::readingsOf).collect(Collectors.toSet()));
        Map<String, SupposedRecords.Versions> records = needed.records();
        records.values().stream()
                .map(SupposedRecords.Versions::before)
                .filter(Objects::nonNull)
                .forEach(view::put);
        List<Mail> mails = messages.stream().map(this::mailOf).toList();
        if (!lists.loadFor(
                mails,
                mail -> requireNonNull(
                        needed.scopes().get(new Addresses(mail.recipient(), requireNonNull(mail.deliveredTo())))))) {
            return false;
        }
        List<Decision> before = decide(mails);

        records.values().stream()
                .map(SupposedRecords.Versions::after)
                .filter(Objects::nonNull)
                .forEach(view::put);
        touchedKeys.forEach(view::remove);
        proposal.added().forEach(view::put);
        List<Decision> after = decide(mails);

        records.keySet().forEach(view::remove);
        touchedKeys.forEach(view::remove);
        touchedEntries.forEach(view::put);
        for (int i = 0; i < messages.size(); i++) {
            results.accept(messages.get(i), before.get(i), after.get(i));
        }
        examined += page.size();
        return true;
    }

    Preview result(boolean complete) {
        return new Preview(examined, complete, changed, unscored, shown);
    }

    private List<Decision> decide(List<Mail> mails) {
        return mails.stream().map(mail -> view.decide(mail, now)).toList();
    }

    private void compare(Replay.Message message, Decision before, Decision after) {
        // A list or the filter level spared it the scan, and would no longer.
        boolean needsScore =
                after.reason().rule() == Rule.NO_SCORE && before.reason().rule() != Rule.NO_SCORE;
        if (!needsScore
                && before.verdict() == after.verdict()
                && before.hold() == after.hold()
                && (after.hold() || before.action().type() == after.action().type())) {
            return;
        }
        changed++;
        unscored += needsScore ? 1 : 0;
        if (shown.size() < MOST_SHOWN) {
            shown.add(new Preview.Changed(
                    message.id(),
                    MessageIds.timeOf(UUID.fromString(message.id())),
                    message.recipient(),
                    message.sender(),
                    message.subject(),
                    Preview.End.of(before),
                    needsScore ? Preview.End.unscored(after) : Preview.End.of(after)));
        }
    }

    /** The log leaves the real recipient out where it is the address that was written, or its mailbox. */
    private static Stream<Addresses> readingsOf(Replay.Message message) {
        return (message.deliveredTo() == null
                        ? Stream.of(message.recipient(), message.mailbox())
                        : Stream.of(message.deliveredTo()))
                .map(real -> new Addresses(message.recipient(), real));
    }

    /** To the address that was written, whose domain the rules look at, unless that now leads to another mailbox. */
    private Mail mailOf(Replay.Message message) {
        boolean leadsThere = message.recipient().equals(message.mailbox())
                || view.policy(message.recipient())
                        .filter(policy -> policy.recipient().equals(message.mailbox()))
                        .isPresent();
        return new Mail(
                message.recipient(),
                message.sender(),
                message.headerFrom(),
                message.clientIp(),
                message.score(),
                message.spf(),
                message.dmarc(),
                requireNonNullElse(message.deliveredTo(), leadsThere ? message.recipient() : message.mailbox()),
                null,
                null,
                message.attachments());
    }
}
