package dev.sluice.kit.answer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.error.Refusal;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Promise;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Answers that hold a whole list. A long one is made within a per-tenant concurrency limit, and is sent from a temporary file, so
 * that neither many callers nor slow ones can fill the heap.
 */
@Startup
@Singleton
public class LongAnswers {
    private static final int MOST_IN_MEMORY = 256 * 1024;
    private static final Duration TIME_TO_READ = Duration.ofMinutes(2);

    private final CurrentVertxRequest current;
    private final FairQueue sending;
    private final FairQueue making;

    /** Takes an answer's text, a piece at a time. */
    public interface Output {
        Uni<Void> add(Supplier<String> piece);
    }

    private static final class TooLong extends RuntimeException {
        TooLong() {
            super(null, null, false, false);
        }
    }

    LongAnswers(CurrentVertxRequest current, Limits limits, MeterRegistry registry) {
        this.current = current;
        Supplier<Refusal> busy = () -> new Refusal(
                Refusal.Reason.TOO_MANY,
                "Other long lists are being sent, and the limit is 2 at a time for one account. Try again shortly.",
                5);
        this.sending = new FairQueue(16, 2, limits.waitTime(), busy);
        this.making = new FairQueue(1, 1, limits.waitTime(), busy);
        registry.gauge("sluice.long.answers", sending, FairQueue::running);
    }

    /**
     * For a list that fits the heap once.
     *
     * @param readUpTo reads the list, but no more items than it is given
     * @param reply has its body as bytes
     */
    public <T> Uni<Response> ofList(
            Scope tenant, IntFunction<Uni<List<T>>> readUpTo, Function<List<T>, Response> reply) {
        return readUpTo.apply(Sql.CHUNK + 1).chain(first -> {
            if (first.size() <= Sql.CHUNK) {
                return Uni.createFrom().item(reply.apply(first));
            }
            return queued(
                    tenant,
                    file -> readUpTo.apply(Integer.MAX_VALUE)
                            .chain(all -> Workers.run(() -> {
                                Response whole = reply.apply(all);
                                return Response.fromResponse(whole)
                                        .entity(Files.write(file, (byte[]) whole.getEntity()))
                                        .build();
                            })));
        });
    }

    /** Gives the body of a response. If that turns out long, {@code write} is stopped and run again from its start. */
    public Uni<Object> inPieces(Scope tenant, Function<Output, Uni<?>> write) {
        StringBuilder text = new StringBuilder();
        Output inMemory = piece -> text.append(piece.get()).length() > MOST_IN_MEMORY
                ? Uni.createFrom().failure(new TooLong())
                : Uni.createFrom().voidItem();
        return write.apply(inMemory)
                .<Object>map(done -> text.toString().getBytes(UTF_8))
                .onFailure(TooLong.class)
                .recoverWithUni(() ->
                        queued(tenant, file -> write.apply(appendingTo(file)).replaceWith(file)));
    }

    private static Output appendingTo(Path file) {
        return piece -> Workers.run(() -> Files.write(file, piece.get().getBytes(UTF_8), StandardOpenOption.APPEND))
                .replaceWithVoid();
    }

    /** The file, and the tenant's place among those being sent, last until the request ends. */
    private <T> Uni<T> queued(Scope tenant, Function<Path, Uni<T>> make) {
        RoutingContext request = current.getCurrent();
        Promise<Void> ended = Promise.promise();
        request.addEndHandler(end -> ended.tryComplete());
        return Uni.createFrom()
                .emitter(answer -> sending.run(
                                tenant,
                                () -> Workers.run(() -> Files.createTempFile("sluice-answer", null))
                                        .chain(file -> making.run(tenant, () -> make.apply(file))
                                                .invoke(made -> answer.complete(made))
                                                .chain(() -> untilEnded(request, ended))
                                                .eventually(() -> Workers.run(() -> Files.deleteIfExists(file)))))
                        .subscribe()
                        .with(sent -> {}, answer::fail));
    }

    private static Uni<Void> untilEnded(RoutingContext request, Promise<Void> ended) {
        // A caller that hung up before the end handler was there would never set it off.
        if (request.response().closed()) {
            return Uni.createFrom().voidItem();
        }
        long timer = request.vertx()
                .setTimer(
                        TIME_TO_READ.toMillis(),
                        late -> request.request().connection().close());
        return Uni.createFrom()
                .completionStage(ended.future().toCompletionStage())
                .invoke(() -> request.vertx().cancelTimer(timer));
    }
}
