package dev.sluice.trace.quarantine;

import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.messages.Replay;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.peer.Peer;
import dev.sluice.kit.request.Page;
import dev.sluice.trace.search.Criterion;
import dev.sluice.trace.search.Messages;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Finds the kept mail that today's policy would call clean. The projection judges it, as it does for a preview. */
@Singleton
class NowClean {
    /** Few enough that their facts fit in one request body. */
    private static final Page PAGE = new Page(250);

    private static final Duration LONGEST = Duration.ofSeconds(20);
    private static final List<Criterion> KEPT = List.of(Items.inState(List.of(Item.State.HELD, Item.State.DISCARDED)));

    private final Items items;
    private final Optional<Peer> projection;

    NowClean(Items items, Vertx vertx, @ConfigProperty(name = "sluice.projection.url") Optional<URI> url) {
        this.items = items;
        this.projection = url.map(found -> new Peer(vertx, "projection-service", found, LONGEST));
    }

    Uni<Items.ItemPage> find(Grant grant, Credentials credentials, @Nullable UUID after) {
        Peer judge = projection.orElseThrow(() -> new Refusal(
                Refusal.Reason.UNAVAILABLE, "This needs the projection. Set SLUICE_PROJECTION_URL for trace-service."));
        long deadline = System.nanoTime() + LONGEST.toNanos();
        List<UUID> clean = new ArrayList<>();
        AtomicReference<@Nullable UUID> cursor = new AtomicReference<>(after);
        AtomicBoolean judgedAll = new AtomicBoolean(true);
        return Sql.untilNone(() -> items.scan(
                                grant,
                                KEPT,
                                TimeRange.parse(null, null),
                                PAGE,
                                cursor.get(),
                                Messages.REPLAYED + ", attachments",
                                Messages::replayed)
                        .call(page -> page.rows().isEmpty()
                                ? Uni.createFrom().voidItem()
                                : judge.post(
                                                "/internal/now-clean",
                                                credentials.key(),
                                                new Replay(page.rows(), null),
                                                Replay.Clean.class)
                                        .invoke(judged -> {
                                            judged.ids().forEach(id -> clean.add(UUID.fromString(id)));
                                            judgedAll.compareAndSet(true, judged.complete());
                                        }))
                        .map(page -> {
                            cursor.set(page.next() == null ? null : UUID.fromString(page.next()));
                            return page.next() != null
                                            && clean.size() + PAGE.limit() <= Releases.MOST
                                            && System.nanoTime() - deadline < 0
                                    ? 1
                                    : 0;
                        }))
                .chain(() -> items.find(clean))
                .map(found -> new Items.ItemPage(
                        found.stream()
                                .map(item -> item.shownTo(Actor.of(grant.key())))
                                .toList(),
                        Objects.toString(cursor.get(), null),
                        judgedAll.get() && cursor.get() == null));
    }
}
