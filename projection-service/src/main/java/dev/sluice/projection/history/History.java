package dev.sluice.projection.history;

import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.ChangeStamp;
import dev.sluice.events.input.Fact;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.projection.view.Input;
import dev.sluice.projection.view.ViewTransaction;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Keeps one row for each change that the input topics show, with the projection's progress in applying it. */
@Singleton
public class History {
    /** A bulk change keeps only its first edits here. Its service keeps them all, for undo. */
    static final int EDITS_KEPT = 100;

    // A change whose last event was seen in all its partitions is not updated again, so a replay is harmless.
    private static final String RECORD = """
            insert into change (id, millis, api_key, account_id, domain_id, group_id, mailbox_id,
                                count, edits, parts, ended_in, batch, key_name)
            select id, millis, api_key, account_id, domain_id, group_id, mailbox_id,
                   count, string_to_array(edits, chr(10)), parts, string_to_array(ended_in, ' '), $12, key_name
            from unnest($1::text[], $2::bigint[], $3::text[], $4::bigint[], $5::bigint[], $6::bigint[], $7::bigint[],
                        $8::bigint[], $9::text[], $10::bigint[], $11::text[], $13::text[])
                as seen (id, millis, api_key, account_id, domain_id, group_id, mailbox_id, count, edits, parts, ended_in,
                         key_name)
            on conflict (id) do update set
                count = change.count + excluded.count,
                edits = (change.edits || excluded.edits)[1:%d],
                parts = coalesce(excluded.parts, change.parts),
                ended_in = array(select distinct unnest(change.ended_in || excluded.ended_in)),
                batch = excluded.batch,
                key_name = coalesce(excluded.key_name, change.key_name)
            where change.parts is null or cardinality(change.ended_in) < change.parts
            """.formatted(EDITS_KEPT);

    // A write can add its own mailbox, on another topic, and has no effect until the view knows that mailbox.
    private static final String MARK_QUEUED = """
            update change set mark = $1
            where mark is null and cardinality(ended_in) >= parts
              and (mailbox_id is null or (select true from item where key = 'mailbox:' || mailbox_id))
              and case when domain_id is null then batch < coalesce((select min(batch) from fanout), batch + 1)
                       else (select true from item where key = 'domain:' || domain_id) end
            """;

    private final Duration retention;
    private final ChangeParts parts;
    private final Database database;

    /** One fact that a change touched. */
    @RegisterForReflection
    record BeforeAndAfter(@Nullable Fact before, @Nullable Fact after) {}

    /** What one batch shows of a change. */
    private static final class ChangeInBatch {
        final ChangeStamp stamp;
        final Instant time;
        final List<String> edits = new ArrayList<>();
        /** The partitions, as {@code TOPIC:NUMBER}, in which the batch has the change's last event. */
        final Set<String> endedIn = new HashSet<>();

        long count;

        @Nullable
        Long parts;

        @Nullable
        String keyName;

        ChangeInBatch(ChangeStamp stamp, Instant time) {
            this.stamp = stamp;
            this.time = time;
        }
    }

    History(
            @ConfigProperty(name = "sluice.history.retention") Duration retention,
            ChangeParts parts,
            Database database) {
        this.retention = retention;
        this.parts = parts;
        this.database = database;
    }

    /** Records a batch of {@code inputs}, of which all but the {@code unseen} are repeats. */
    public Uni<Void> record(ViewTransaction view, List<Input> inputs, List<Input> unseen) {
        Instant oldest = Instant.now().minus(retention);
        Map<ChangeId, ChangeInBatch> changes = new LinkedHashMap<>();
        for (Input input : inputs) {
            ChangeStamp stamp = input.event().change();
            if (stamp != null && input.event().time().isAfter(oldest)) {
                ChangeInBatch seen = changes.computeIfAbsent(
                        stamp.id(), id -> new ChangeInBatch(stamp, input.event().time()));
                if (stamp.parts() != null) {
                    seen.parts = stamp.parts().longValue();
                    // PostgreSQL cannot store a NUL.
                    seen.keyName =
                            stamp.keyName() == null ? null : stamp.keyName().replace("\0", "");
                    seen.endedIn.add(input.topic() + ":" + input.partition());
                }
            }
        }
        for (Input input : unseen) {
            ChangeStamp stamp = input.event().change();
            ChangeInBatch seen = stamp == null ? null : changes.get(stamp.id());
            if (seen != null && ++seen.count <= EDITS_KEPT) {
                seen.edits.add(Json.write(
                        new BeforeAndAfter(input.event().before(), input.event().after())));
            }
        }
        return changes.isEmpty()
                ? Uni.createFrom().voidItem()
                : parts.record(view.tx(), unseen, changes.keySet()).chain(() -> store(view, changes.values()));
    }

    /** For each change that is now fully applied, stores the outbox id that must be sent before it counts as published. */
    public Uni<Void> markQueued(ViewTransaction view) {
        return view.tx().run(MARK_QUEUED, view.mark());
    }

    private static Uni<Void> store(ViewTransaction view, Collection<ChangeInBatch> changes) {
        return view.tx()
                .run(
                        RECORD,
                        Sql.texts(changes, seen -> seen.stamp.id()),
                        Sql.numbers(changes, seen -> seen.time.toEpochMilli()),
                        Sql.texts(changes, seen -> seen.stamp.key()),
                        Sql.numbers(changes, seen -> seen.stamp.place().accountId()),
                        Sql.numbers(changes, seen -> seen.stamp.place().domainId()),
                        Sql.numbers(changes, seen -> seen.stamp.place().groupId()),
                        Sql.numbers(changes, seen -> seen.stamp.place().mailboxId()),
                        Sql.numbers(changes, seen -> seen.count),
                        Sql.texts(changes, seen -> String.join("\n", seen.edits)),
                        Sql.numbers(changes, seen -> seen.parts),
                        Sql.texts(changes, seen -> String.join(" ", seen.endedIn)),
                        view.batch(),
                        Sql.texts(changes, seen -> seen.keyName));
    }

    @Scheduled(every = "1h", delayed = "2s", skipExecutionIf = Scheduled.ApplicationNotRunning.class)
    Uni<Void> dropOldChanges() {
        long oldest = Instant.now().minus(retention).toEpochMilli();
        return Sql.untilNone(() -> database.transaction(tx -> tx.update(
                        "delete from change where id = any(array(select id from change where millis < $1 limit 1000))",
                        oldest)))
                .chain(() -> parts.dropBefore(oldest));
    }
}
