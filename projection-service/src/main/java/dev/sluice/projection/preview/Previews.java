package dev.sluice.projection.preview;

import dev.sluice.events.address.RecipientDelimiters;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.access.Credentials;
import dev.sluice.kit.access.Grant;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.messages.Replay;
import dev.sluice.kit.messages.TimeRange;
import dev.sluice.kit.peer.Peer;
import dev.sluice.projection.view.ViewState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.handler.codec.http.QueryStringEncoder;
import io.quarkus.runtime.Startup;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Runs previews, a few at a time, each within a number of messages and a time. */
@Startup
@Singleton
class Previews {
    private static final int SLOTS = 2;

    /** For one page, which may wait in the queue and then for the database. */
    private static final Duration PAGE_TIME = Duration.ofSeconds(25);

    private final Optional<Peer> trace;
    private final Settings settings;
    private final Limits limits;
    private final RecipientDelimiters delimiters;
    private final FairQueue slots;
    private final Counter examined;
    private final Database database;

    /** docs/messages.md describes each. */
    @ConfigMapping(prefix = "sluice.preview")
    interface Settings {
        @WithDefault("100000")
        int messages();

        @WithDefault("30s")
        Duration time();

        @WithDefault("250000")
        int heldEntries();
    }

    Previews(
            Vertx vertx,
            @ConfigProperty(name = "sluice.trace.url") Optional<URI> url,
            Settings settings,
            Limits limits,
            RecipientDelimiters delimiters,
            MeterRegistry metrics,
            Database database) {
        this.trace = url.map(found -> new Peer(vertx, "trace-service", found, PAGE_TIME));
        this.settings = settings;
        this.limits = limits;
        this.delimiters = delimiters;
        this.slots = new FairQueue(
                SLOTS,
                1,
                limits.waitTime(),
                () -> new Refusal(
                        Refusal.Reason.TOO_MANY,
                        "The limit is %d previews at a time, and one for each account. Try again shortly."
                                .formatted(SLOTS)));
        this.examined = metrics.counter("sluice.preview.messages");
        metrics.gauge("sluice.previews.waiting", slots, FairQueue::waiting);
        this.database = database;
    }

    Uni<Preview> run(PreviewRequest request, Grant grant, Credentials credentials) {
        TimeRange times = TimeRange.parse(request.since(), request.until());
        Peer peer = trace.orElseThrow(() -> new Refusal(
                Refusal.Reason.UNAVAILABLE,
                "Previews need the message log. Set SLUICE_TRACE_URL for projection-service."));
        Function<@Nullable String, CompletableFuture<byte[]>> pageAfter =
                after -> peer.forward(HttpMethod.GET, pagePath(grant, times, after), credentials.key(), body -> body)
                        .subscribeAsCompletionStage();
        return slots.run(
                grant.key().tenant(),
                () -> Workers.run(() -> {
                    requireCompleteView();
                    Trial trial = new Trial(
                            Proposal.of(database, request, grant, limits),
                            delimiters,
                            settings.heldEntries(),
                            database);
                    Preview preview = trial.result(replay(trial, pageAfter));
                    requireCompleteView();
                    examined.increment(preview.examined());
                    return preview;
                }));
    }

    Uni<Replay.Clean> clean(Grant grant, List<Replay.Message> messages) {
        return slots.run(
                grant.key().tenant(),
                () -> Workers.run(() -> {
                    requireCompleteView();
                    Replay.Clean clean =
                            new Trial(Proposal.NOTHING, delimiters, settings.heldEntries(), database).clean(messages);
                    requireCompleteView();
                    return clean;
                }));
    }

    private static String pagePath(Grant grant, TimeRange times, @Nullable String after) {
        QueryStringEncoder path = new QueryStringEncoder("/internal/messages");
        path.addParam("scope", grant.name().toString());
        path.addParam("since", times.since().toString());
        path.addParam("until", times.until().toString());
        if (after != null) {
            path.addParam("after", after);
        }
        return path.toString();
    }

    /** Whether every message was examined. Each page is fetched while the one before it is decided. */
    private boolean replay(Trial trial, Function<@Nullable String, CompletableFuture<byte[]>> pageAfter) {
        long deadline = System.nanoTime() + settings.time().toNanos();
        CompletableFuture<byte[]> coming = pageAfter.apply(null);
        while (true) {
            Replay page = Json.read(coming.join(), Replay.class);
            int room = settings.messages() - trial.examined();
            boolean goesOn = page.next() != null && page.messages().size() < room && System.nanoTime() - deadline < 0;
            if (goesOn) {
                coming = pageAfter.apply(page.next());
            }
            if (!trial.examine(
                    page.messages().subList(0, Math.min(room, page.messages().size())))) {
                return false;
            }
            if (!goesOn) {
                return page.next() == null && page.messages().size() <= room;
            }
        }
    }

    private void requireCompleteView() {
        if (!Sql.blocking(() -> database.read(ViewState::read)).complete()) {
            throw new Refusal(Refusal.Reason.UNAVAILABLE, "The effective view is being built. Try again shortly.");
        }
    }
}
