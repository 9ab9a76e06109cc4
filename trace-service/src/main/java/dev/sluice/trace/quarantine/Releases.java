package dev.sluice.trace.quarantine;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.scope.Level;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.error.Refusal;
import dev.sluice.trace.search.Messages;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Asks for releases. Only the request that moves a copy into {@code releasing} makes an errand, so there is one however many ask. */
@Singleton
public class Releases {
    static final int MOST = 1000;
    static final int LONGEST_WAIT = 60;

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);
    private static final String ASK = """
     with asked as (
         update held set state = 'releasing', failure = null, digest_at = null, %s
         where id = any(array(select id from held where id = any($1::uuid[]) order by account_id, id for update))
           and state in ('held', 'discarded', 'failed')
         returning id, node, envelope)
     insert into errand (rank, node, item, envelope, by_admin) select 0, node, id, envelope, $3 from asked
     """.formatted(Items.NOTED);

    private final Database database;
    private final Items items;
    private final Wakeups wakeups;
    private final Counter asked;

    /** The items to release. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record ReleaseRequest(
            @Schema(description = "Up to 1,000") List<String> ids) {}

    /** What became of one of them: its state, or why it was refused. */
    @RegisterForReflection
    @Schema(requiredProperties = "id")
    public record ReleaseResult(
            String id, Item.@Nullable State state, @Nullable String failure) {}

    /** A result for each. */
    @RegisterForReflection
    @Schema(requiredProperties = "items")
    public record ReleaseResults(List<ReleaseResult> items) {}

    Releases(Database database, Items items, Wakeups wakeups, MeterRegistry metrics) {
        this.database = database;
        this.items = items;
        this.wakeups = wakeups;
        this.asked = metrics.counter("sluice.quarantine.releases.asked");
    }

    Uni<Item> release(Actor actor, Item item, int waitSeconds) {
        actor.requireMayRelease(item);
        return release(actor, List.of(item.id()), waitSeconds)
                .map(found -> found.stream().findFirst().orElseThrow(Items::missing));
    }

    Uni<ReleaseResults> releaseEach(Actor actor, List<String> typed, int waitSeconds) {
        if (typed.isEmpty() || typed.size() > MOST) {
            throw new InvalidValue("Choose from 1 to %d messages.".formatted(MOST));
        }
        Map<UUID, ReleaseResult> results = new LinkedHashMap<>();
        typed.stream()
                .map(id -> Messages.parseId("each of ids", id))
                .forEach(id -> results.put(
                        id,
                        new ReleaseResult(id.toString(), null, Items.missing().detail())));
        return items.find(List.copyOf(results.keySet()))
                .chain(found -> {
                    List<UUID> allowed = new ArrayList<>();
                    for (Item item : found) {
                        try {
                            actor.requireMayRelease(item);
                            allowed.add(item.id());
                        } catch (Refusal refusal) {
                            results.put(
                                    item.id(), new ReleaseResult(item.message().id(), null, refusal.detail()));
                        }
                    }
                    return release(actor, allowed, waitSeconds);
                })
                .map(released -> {
                    released.forEach(item -> results.put(
                            item.id(), new ReleaseResult(item.message().id(), item.state(), item.failure())));
                    return new ReleaseResults(List.copyOf(results.values()));
                });
    }

    private Uni<List<Item>> release(Actor actor, List<UUID> ids, int waitSeconds) {
        long deadline = System.nanoTime() + Duration.ofSeconds(waitSeconds).toNanos();
        UUID[] wanted = ids.toArray(UUID[]::new);
        return database.transaction(
                        tx -> tx.update(ASK, wanted, actor.event("released"), actor.level() != Level.MAILBOX))
                .invoke(errands -> {
                    asked.increment(errands);
                    wakeups.wake();
                })
                .chain(() -> wakeups.repeat(
                        deadline,
                        BETWEEN_LOOKS,
                        () -> database.read(tx -> tx.query(
                                "select 1 from errand where item = any($1::uuid[]) and rank = 0 and not abandoned limit 1",
                                row -> true,
                                (Object) wanted)),
                        List::isEmpty))
                .chain(() -> items.find(ids));
    }
}
