package dev.sluice.kit.request;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.error.Refusal;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/**
 * Receives uploads into temporary files, so that a slow one holds no memory and delays nobody. Whole files are then
 * queued, since each needs much of the heap.
 */
@Startup
@Singleton
public class Uploads {
    private final Vertx vertx;
    private final Limits limits;
    private final FairQueue arriving;
    private final FairQueue small;
    private final FairQueue large;

    Uploads(Vertx vertx, Limits limits, MeterRegistry registry) {
        this.vertx = vertx;
        this.limits = limits;
        this.arriving = slots(32, 4, "Too many imports are being sent, and the limit is 4 at a time for one account.");
        this.small = slots(3, 2, "Other imports are running, and the limit is 3 at a time.");
        this.large = slots(1, 1, "Another large import is running, and the limit is one at a time.");
        registry.gauge("sluice.imports.running", arriving, FairQueue::running);
        registry.gauge(
                "sluice.imports.waiting",
                this,
                all -> all.arriving.waiting() + all.small.waiting() + all.large.waiting());
    }

    public Upload of(RoutingContext request) {
        return new Upload(this, request);
    }

    <T> Uni<T> receive(RoutingContext request, Scope tenant, Function<Path, Uni<T>> work) {
        if (Bodies.declaredLength(request.request()) > limits.importBody().asLongValue()) {
            throw Bodies.tooLarge("an import", limits.importBody());
        }
        return arriving.run(
                tenant,
                () -> Workers.run(() -> Files.createTempFile("sluice-import", null))
                        .chain(file -> receive(request.request(), file)
                                .chain(size -> (size > limits.body().asLongValue() ? large : small)
                                        .run(tenant, () -> work.apply(file)))
                                .eventually(() -> Workers.run(() -> Files.deleteIfExists(file)))));
    }

    Uni<String> text(RoutingContext request, Path file) {
        return Workers.run(() -> {
            String text = TextDecoder.decodeFile(Files.readAllBytes(file), Bodies.charset(request));
            LineLimit.check(text, limits.importBody().asLongValue());
            return text;
        });
    }

    /** Gives the file's size. */
    private Uni<Long> receive(HttpServerRequest http, Path file) {
        if (!Bodies.isComing(http)) {
            return Uni.createFrom().item(0L);
        }
        return Uni.createFrom()
                .emitter(emitter -> vertx.fileSystem()
                        .open(file.toString(), new OpenOptions().setWrite(true))
                        .compose(opened -> new Transfer(http, opened).start())
                        .onComplete(emitter::complete, emitter::fail));
    }

    private FairQueue slots(int slots, int share, String limit) {
        return new FairQueue(
                slots,
                share,
                limits.waitTime(),
                () -> new Refusal(Refusal.Reason.TOO_MANY, limit + " Try again shortly.", 5));
    }

    /** One body on its way to a file, no faster than the disk takes it. */
    private final class Transfer {
        private final HttpServerRequest http;
        private final AsyncFile file;
        private final Promise<Long> done = Promise.promise();
        private long size;
        private long timer = -1;

        Transfer(HttpServerRequest http, AsyncFile file) {
            this.http = http;
            this.file = file;
        }

        Future<Long> start() {

            restartTimer();
            http.handler(this::write)
                    .exceptionHandler(failure -> done.tryFail(Bodies.cutOff()))
                    .endHandler(end -> done.tryComplete(size))
                    .resume();
            return done.future().eventually(() -> {
                vertx.cancelTimer(timer);
                return file.close();
            });
        }

        private void write(Buffer chunk) {
            if (done.future().isComplete()) {
                return;
            }
            size += chunk.length();
            if (size > limits.importBody().asLongValue()) {
                done.tryFail(Bodies.tooLarge("an import", limits.importBody()));
                return;
            }
            restartTimer();
            // While the request is paused its end is held back too, so the file is whole when that comes.
            http.pause();
            file.write(chunk)
                    .onComplete(
                            written -> http.resume(),
                            failure -> done.tryFail(new IllegalStateException("cannot store an upload: " + failure)));
        }

        private void restartTimer() {
            vertx.cancelTimer(timer);
            timer = vertx.setTimer(
                    limits.bodyTime().toMillis(),
                    late -> done.tryFail(new Refusal(
                            Refusal.Reason.TIMED_OUT,
                            "The upload stopped. The limit for a pause is %d seconds."
                                    .formatted(limits.bodyTime().toSeconds()))));
        }
    }
}
