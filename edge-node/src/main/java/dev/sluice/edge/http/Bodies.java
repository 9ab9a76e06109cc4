package dev.sluice.edge.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Reads request bodies into memory. Vert.x's body handler would read JSON with curl's default content type as a form. */
final class Bodies {
    /** A real request is far smaller, so only a faulty client is ever refused. */
    private static final int SMALL = 16 * 1024;

    private static final int MOST_LARGE = 8;

    private final long limit;
    private final Semaphore large = new Semaphore(MOST_LARGE);

    Bodies(long limit) {
        this.limit = limit;
    }

    /** Passes on the whole body, or fails the request. */
    void read(RoutingContext context, Consumer<byte[]> reader) {
        HttpServerRequest request = context.request();
        Buffer body = Buffer.buffer(512);
        request.handler(chunk -> {
            int length = body.length() + chunk.length();
            if (length > limit) {
                refuse(context, new Problem(413, "the request body is over the limit of %d bytes".formatted(limit)));
            } else if (length > SMALL && body.length() <= SMALL && !holdLarge(context)) {
                refuse(
                        context,
                        new Problem(503, "%d bodies over %d bytes are arriving already".formatted(MOST_LARGE, SMALL)));
            } else {
                body.appendBuffer(chunk);
            }
        });
        request.endHandler(end -> reader.accept(body.getBytes()));
        request.resume();
    }

    private boolean holdLarge(RoutingContext context) {
        if (!large.tryAcquire()) {
            return false;
        }
        context.addEndHandler(endedOrClosed -> large.release());
        return true;
    }

    /** Dropping the handlers frees what was read, while the rest of the body is discarded. */
    private static void refuse(RoutingContext context, Problem problem) {
        context.request().handler(null).endHandler(null);
        context.fail(problem);
    }
}
