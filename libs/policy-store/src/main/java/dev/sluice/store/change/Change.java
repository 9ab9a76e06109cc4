package dev.sluice.store.change;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.Source;
import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.ChangeStamp;
import dev.sluice.events.input.Fact;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.input.Version;
import dev.sluice.events.scope.Level;
import dev.sluice.events.scope.Place;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.AttachmentRulesBlock;
import dev.sluice.events.settings.DomainBlock;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.outbox.Outbox;
import dev.sluice.outbox.OutboxRecord;
import dev.sluice.outbox.WriteTraces;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes one request's edits to the change log and the outbox, in its transaction. Record each fact at most
 * once, since all the events of a change share one version.
 */
public final class Change {
    private final Transaction tx;
    private final ChangeId id;
    private final Grant.@Nullable Key key;
    private final boolean logged;
    private final ChangeLog changeLog;
    private final Outbox outbox;
    private final Map<String, String> trace = WriteTraces.headers();
    private final Instant time = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    // The last event in each partition gets an end mark, so the newest edit of each is held back until the change ends.
    private final Map<Partition, Edit> held = new LinkedHashMap<>();
    private Place place;
    private int loggedParts;
    private int recorded;
    private @Nullable Scope onlyLane;
    private boolean overtakes = true;

    private record Partition(String topic, int number) {}

    Change(
            Transaction tx,
            ChangeId id,
            Grant.@Nullable Key key,
            Place place,
            boolean logged,
            ChangeLog changeLog,
            Outbox outbox) {
        this.tx = tx;
        this.id = id;
        this.key = key;
        this.place = place;
        this.logged = logged;
        this.changeLog = changeLog;
        this.outbox = outbox;
    }

    /** The topic on which a service publishes an edit. */
    public static String topic(Edit edit, Source service) {
        return edit.subject() instanceof DirectoryItem ? Topics.DIRECTORY : Topics.policy(service);
    }

    public Transaction tx() {
        return tx;
    }

    public Place place() {
        return place;
    }

    public boolean isByMailboxOwner() {
        return key != null && key.scope().level() == Level.MAILBOX;
    }

    /** Some settings need more than a write key, however they are changed: directly, by a reset or by an undo. */
    public void requireRightTo(Edit edit) {
        // A change of the directory carries or drops whatever its items hold.
        if (key == null || id.owner() != Source.DOMAIN_SPAM) {
            return;
        }
        if (edit.subject() instanceof AttachmentRulesBlock) {
            key.require(Role.ADMIN, place);
        }
        if (observes(edit.before()) != observes(edit.after()) && !key.scope().equals(Scope.PROVIDER)) {
            throw Refusal.forbidden(
                    "Only a provider key can start or end the observing of a domain, which lifts the provider's rules too.");
        }
    }

    private static boolean observes(@Nullable Fact fact) {
        return fact instanceof DomainBlock block && block.observe();
    }

    public Version version() {
        return id.version();
    }

    /** Sets the place of a change that creates or looks up its own subject. Call it before recording anything. */
    public void locate(Place found) {
        place = found;
    }

    /** Logs and publishes edits that the caller has made, or is about to make, to its tables. */
    public Uni<Void> record(List<Edit> edits) {
        edits.forEach(this::count);
        return Sql.inChunks(edits, chunk -> log(chunk).chain(() -> outbox.append(tx, release(chunk))));
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    Uni<Optional<ChangeId>> finish() {
        List<OutboxRecord> last = held.entrySet().stream()
                .map(edit -> message(edit.getKey(), edit.getValue(), held.size()))
                .toList();
        return outbox.append(tx, last).replaceWith(isEmpty() ? Optional.empty() : Optional.of(id));
    }

    /** Only a small change to one lane overtakes. In any other, an end mark could pass the events that it ends. */
    private void count(Edit edit) {
        onlyLane = requireNonNullElse(onlyLane, edit.lane());
        overtakes &= ++recorded <= Sql.CHUNK && edit.lane().equals(onlyLane);
    }

    private Uni<Void> log(List<Edit> chunk) {
        return logged
                ? changeLog.append(tx, id, loggedParts++, key == null ? null : key.id(), time, place, chunk)
                : Uni.createFrom().voidItem();
    }

    private List<OutboxRecord> release(List<Edit> chunk) {
        List<OutboxRecord> messages = new ArrayList<>();
        for (Edit edit : chunk) {
            Partition partition = new Partition(topic(edit, id.owner()), Topics.partition(edit.lane()));
            Edit earlier = held.put(partition, edit);
            if (earlier != null) {
                messages.add(message(partition, earlier, null));
            }
        }
        return messages;
    }

    private OutboxRecord message(Partition partition, Edit edit, @Nullable Integer parts) {
        ChangeStamp stamp =
                key == null ? null : new ChangeStamp(id, key.id(), place, parts, parts == null ? null : key.name());
        InputEvent event =
                new InputEvent(InputEvent.SCHEMA, id.version(), time, edit.lane(), stamp, edit.before(), edit.after());
        return new OutboxRecord(
                partition.topic(), partition.number(), event.key(), Json.write(event), trace, edit.lane(), overtakes);
    }
}
