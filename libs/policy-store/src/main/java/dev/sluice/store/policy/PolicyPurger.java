package dev.sluice.store.policy;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.input.Version;
import dev.sluice.events.scope.Scope;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Retry;
import dev.sluice.outbox.DeadLetters;
import dev.sluice.outbox.Outbox;
import dev.sluice.store.change.Changes;
import dev.sluice.store.change.DeletedScopes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** Drops a service's policy for whatever is deleted in the directory, which another service owns, or moves it for a rename. */
@Singleton
public class PolicyPurger {
    private final Changes changes;
    private final PolicyStore store;
    private final DeadLetters deadLetters;
    private final Retry retry;
    private final Database database;
    private final DeletedScopes deletedScopes;
    private final EntryQuota quota;
    private final Outbox outbox;
    private final PolicyMover mover;

    PolicyPurger(
            Changes changes,
            PolicyStore store,
            DeadLetters deadLetters,
            Retry retry,
            Database database,
            DeletedScopes deletedScopes,
            EntryQuota quota,
            Outbox outbox,
            PolicyMover mover) {
        this.changes = changes;
        this.store = store;
        this.deadLetters = deadLetters;
        this.retry = retry;
        this.database = database;
        this.deletedScopes = deletedScopes;
        this.quota = quota;
        this.outbox = outbox;
        this.mover = mover;
    }

    public void consume(ConsumerRecords<String, byte[]> records) {
        deadLetters.consume("follow the directory", records, this::follow);
    }

    /** Blocks until the records' purges are stored. Records that were seen before change nothing. */
    public void follow(Iterable<ConsumerRecord<String, byte[]>> records) {
        DeadLetters.ReadBatch batch = deadLetters.read(records);
        Map<Scope, InputEvent> newest = batch.readable().stream()
                .map(DeadLetters.Received::event)
                .filter(event -> event.subject() instanceof DirectoryItem)
                .collect(Collectors.toMap(
                        event -> event.subject().scope(),
                        event -> event,
                        (one, other) -> one.version().compareTo(other.version()) > 0 ? one : other));
        Map<Scope, Version> restored = newest.values().stream()
                .filter(event -> event.after() != null && event.version().generation() > 1)
                .collect(Collectors.toMap(event -> event.subject().scope(), InputEvent::version));
        Map<Scope, List<InputEvent>> deletes = newest.values().stream()
                .filter(event -> event.after() == null)
                .collect(Collectors.groupingBy(InputEvent::lane));
        List<Domain> domains = newest.values().stream()
                .map(InputEvent::after)
                .filter(Domain.class::isInstance)
                .map(Domain.class::cast)
                .toList();
        if (!restored.isEmpty() || !domains.isEmpty() || !batch.letters().isEmpty()) {
            retry.untilDone(
                    "follow the directory",
                    () -> database.transaction(tx -> deletedScopes
                            .unmark(tx, restored)
                            .chain(() -> quota.follow(tx, domains))
                            .chain(() -> outbox.append(tx, batch.letters()))));
        }
        // Renames come first, since the purge would drop what they move.
        for (InputEvent event : newest.values()) {
            if (event.after() == null && event.before() instanceof Mailbox gone && gone.renamedTo() != null) {
                retry.untilDone(
                        "move a renamed mailbox's policy",
                        () -> mover.follow(gone, requireNonNull(gone.renamedTo()), event.version()));
            }
        }
        deletes.forEach((lane, events) -> retry.untilDone(
                "purge deleted policy",
                () -> changes.purging(
                        lane,
                        change -> store.purge(
                                change,
                                events.stream()
                                        .collect(Collectors.toMap(
                                                event -> event.subject().scope(), InputEvent::lane)),
                                scope -> requireNonNull(newest.get(scope)).version()))));
    }
}
