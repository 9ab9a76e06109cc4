package dev.sluice.trace.quarantine;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.request.Page;
import dev.sluice.trace.search.Criterion;
import dev.sluice.trace.search.Messages;
import dev.sluice.trace.search.Readers;
import dev.sluice.trace.search.Scan;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Finds kept copies, and notes who opens or deletes one. */
@Singleton
public class Items {
    /** Adds the event in {@code $2}. The first stay, so that reading again and again cannot push out who released it. */
    static final String NOTED =
            "events = case when cardinality(events) < 50 then events else events[1:25] || events[27:] end || $2::text";

    private static final String BY_IDS = """
     select found.* from unnest($1::uuid[]) with ordinality wanted (uuid, position),
     lateral (select %s from held where id = wanted.uuid and (expires_at > now() or state = 'releasing') limit 1) found
     order by position
     """;

    private final Database database;
    private final Readers readers;
    private final Messages messages;

    /** One page of items, newest first. */
    @RegisterForReflection
    @Schema(requiredProperties = {"items", "next", "complete"})
    public record ItemPage(
            List<Item.View> items,
            @JsonInclude @Schema(nullable = true) @Nullable String next,

            @Schema(description = "False when the search was cut short")
            boolean complete) {}

    record Rows<T>(List<T> rows, @Nullable String next, boolean complete) {}

    Items(Database database, Readers readers, Messages messages) {
        this.database = database;
        this.readers = readers;
        this.messages = messages;
    }

    Uni<ItemPage> search(Grant grant, List<Criterion> filters, TimeRange times, Page page, @Nullable UUID after) {
        Actor actor = Actor.of(grant.key());
        return scan(
                        grant,
                        filters,
                        times,
                        page,
                        after,
                        Item.COLUMNS,
                        row -> Item.of(row).shownTo(actor))
                .map(found -> new ItemPage(found.rows(), found.next(), found.complete()));
    }

    <T> Uni<Rows<T>> scan(
            Grant grant,
            List<Criterion> filters,
            TimeRange times,
            Page page,
            @Nullable UUID after,
            String columns,
            Function<SqlRow, T> read) {
        List<Criterion> criteria = Stream.concat(
                        filters.stream().map(Criterion::withoutIndex), Stream.of(Criterion.within(grant)))
                .toList();
        return readers.read(
                grant.key(),
                tx -> Scan.run(tx, "held", criteria, times, after, page.wanted(), messages.deadline())
                        .chain(found -> tx.query(BY_IDS.formatted(columns), read, (Object)
                                        page.items(found.ids(), id -> id).toArray(UUID[]::new))
                                .map(rows -> new Rows<>(rows, found.next(page), found.cutAt() == null))));
    }

    /** With no state, all but the deleted. */
    static Criterion inState(List<Item.State> states) {
        return new Criterion(
                arguments -> states.isEmpty()
                        ? "state <> 'deleted'"
                        : "state = any(%s::text[])".formatted(arguments.of(Sql.texts(states, Item.State::spelling))),
                List.of());
    }

    /** Those that exist, in the order asked. */
    Uni<List<Item>> find(List<UUID> ids) {
        return database.read(
                        tx -> tx.query(BY_IDS.formatted(Item.COLUMNS), Item::of, (Object) ids.toArray(UUID[]::new)))
                .map(items -> items.stream()
                        .filter(item -> item.state() != Item.State.DELETED)
                        .toList());
    }

    Uni<Item> get(Actor actor, Role role, String id) {
        return find(List.of(Messages.parseId("an item's id", id)))
                .map(found -> found.stream().findFirst().orElseThrow(Items::missing))
                .invoke(item -> actor.reach().accept(role, item));
    }

    Uni<Void> note(Actor actor, Item item, String what) {
        return database.read(tx -> tx.run("update held set " + NOTED + " where id = $1", item.id(), actor.event(what)));
    }

    Uni<Void> delete(Actor actor, Item item) {
        return database.transaction(tx -> tx.update(
                        "update held set state = 'deleted', charge = 0, digest_at = null, " + NOTED
                                + " where id = $1 and state <> 'releasing'",
                        item.id(),
                        actor.event("deleted")))
                .invoke(changed -> {
                    if (changed == 0) {
                        throw new Refusal(
                                Refusal.Reason.CONFLICT, "It is being released. Delete it once that has ended.");
                    }
                })
                .replaceWithVoid();
    }

    static Refusal missing() {
        return Refusal.notFound("The quarantine has no such message. It may have expired, or been deleted.");
    }
}
