package dev.sluice.projection.history;

import dev.sluice.events.directory.DirectoryItem;
import dev.sluice.events.input.ChangeId;
import dev.sluice.events.input.ChangeStamp;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.scope.Level;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.Transaction;
import dev.sluice.projection.view.Input;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps each domain's part of an import, whose own row in the history only its maker's scope can see. */
@Singleton
class ChangeParts {
    // As for the change itself, a replay after its last event adds nothing.
    // A deleted domain has no part. One that has moved since must not take its old account's part along.
    private static final String RECORD = """
            insert into change_part (id, domain_id, account_id, millis, count, edits)
            select * from (
                select id, domain_id,
                       (select coalesce(made_in, split_part(parent, ':', 2)::bigint) from item
                        where key = 'domain:' || domain_id and parent is not null) as account_id,
                       millis, count, string_to_array(edits, chr(10))
                from unnest($1::text[], $2::bigint[], $3::bigint[], $4::bigint[], $5::text[], $6::bigint[])
                    as seen (id, domain_id, millis, count, edits, made_in)
                where (select cardinality(ended_in) >= parts from change where change.id = seen.id) is not true) part
            where account_id is not null
            on conflict (id, domain_id) do update set
                count = change_part.count + excluded.count,
                edits = (change_part.edits || excluded.edits)[1:%d]
            """.formatted(History.EDITS_KEPT);

    private final Database database;

    private record Part(
            ChangeId change, long domainId, @Nullable Long accountId) {}

    ChangeParts(Database database) {
        this.database = database;
    }

    /** Call it before the {@code changes} themselves are stored. */
    Uni<Void> record(Transaction tx, List<Input> unseen, Set<ChangeId> changes) {
        Map<Part, List<InputEvent>> parts = new LinkedHashMap<>();
        for (Input input : unseen) {
            InputEvent event = input.event();
            ChangeStamp stamp = event.change();
            if (stamp != null
                    && stamp.place().domainId() == null
                    && event.lane().level() == Level.DOMAIN
                    && event.subject() instanceof DirectoryItem
                    && changes.contains(stamp.id())) {
                parts.computeIfAbsent(
                                new Part(
                                        stamp.id(),
                                        event.lane().id(),
                                        stamp.place().accountId()),
                                part -> new ArrayList<>())
                        .add(event);
            }
        }
        return Sql.inChunks(
                List.copyOf(parts.entrySet()),
                chunk -> tx.run(
                        RECORD,
                        Sql.texts(chunk, part -> part.getKey().change()),
                        Sql.numbers(chunk, part -> part.getKey().domainId()),
                        Sql.numbers(chunk, part -> part.getValue().get(0).time().toEpochMilli()),
                        Sql.numbers(chunk, part -> (long) part.getValue().size()),
                        Sql.texts(chunk, part -> edits(part.getValue())),
                        Sql.numbers(chunk, part -> part.getKey().accountId())));
    }

    Uni<Void> dropBefore(long millis) {
        return Sql.untilNone(() -> database.transaction(tx -> tx.update(
                "delete from change_part where ctid = any(array(select ctid from change_part where millis < $1 limit 1000))",
                millis)));
    }

    private static String edits(List<InputEvent> events) {
        return events.stream()
                .limit(History.EDITS_KEPT)
                .map(event -> Json.write(new History.BeforeAndAfter(event.before(), event.after())))
                .collect(Collectors.joining("\n"));
    }
}
