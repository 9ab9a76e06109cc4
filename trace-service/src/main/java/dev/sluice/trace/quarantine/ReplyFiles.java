package dev.sluice.trace.quarantine;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.FairQueue;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.error.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;

/** Brings a stored message into a temporary file, which goes when the request ends. A slow reader then holds no memory. */
@Singleton
class ReplyFiles {
    private static final int SLOTS = 4;
    private static final int SHARE = 2;

    private final BodyStore bodies;
    private final FairQueue slots;

    interface Reader<T> {
        T read(InputStream message) throws IOException;
    }

    ReplyFiles(BodyStore bodies, Limits limits) {
        this.bodies = bodies;
        this.slots = new FairQueue(
                SLOTS,
                SHARE,
                limits.waitTime(),
                () -> new Refusal(
                        Refusal.Reason.TOO_MANY,
                        "The limit is %d messages being opened at a time for one account. Try again shortly."
                                .formatted(SHARE)));
    }

    Uni<Path> compressed(RoutingContext request, BodyStore.Key key) {
        return temporary(request).call(file -> bodies.copy(key, file));
    }

    Uni<Path> of(RoutingContext request, byte[] bytes) {
        return temporary(request).chain(file -> Workers.run(() -> Files.write(file, bytes, StandardOpenOption.APPEND)));
    }

    Uni<Path> raw(RoutingContext request, Scope tenant, BodyStore.Key key) {
        return temporary(request)
                .call(file -> read(request, tenant, key, message -> {
                    try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
                        return message.transferTo(out);
                    }
                }));
    }

    <T> Uni<T> read(RoutingContext request, Scope tenant, BodyStore.Key key, Reader<T> reader) {
        return slots.run(
                tenant,
                () -> compressed(request, key)
                        .chain(file -> Workers.run(() -> {
                            try (InputStream message = new GZIPInputStream(Files.newInputStream(file), 16 * 1024)) {
                                return reader.read(message);
                            }
                        })));
    }

    private static Uni<Path> temporary(RoutingContext request) {
        return Workers.run(() -> Files.createTempFile("sluice-held", null)).invoke(file -> {
            Runnable delete = () -> request.vertx().fileSystem().delete(file.toString(), deleted -> {});
            if (request.response().closed()) {
                delete.run();
            } else {
                request.addEndHandler(ended -> delete.run());
            }
        });
    }
}
