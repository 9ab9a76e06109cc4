package dev.sluice.edge.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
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

    /** Passes on the whole body, or refuses the request. */
    void read(HttpServerRequest request, Consumer<byte[]> reader) {
        new Arrival(request, reader).start();
    }

    private final class Arrival {
        private final HttpServerRequest request;
        private final Consumer<byte[]> reader;
        private final Buffer body = Buffer.buffer(512);
        private boolean holdsLarge;

        Arrival(HttpServerRequest request, Consumer<byte[]> reader) {
            this.request = request;
            this.reader = reader;
        }

        void start() {
            request.handler(this::add).exceptionHandler(closed -> release()).endHandler(end -> {
                release();
                reader.accept(body.getBytes());
            });
        }

        private void add(Buffer chunk) {
            int length = body.length() + chunk.length();
            if (length > limit) {
                refuse(new Problem(413, "the request body is over the limit of %d bytes".formatted(limit)));
            } else if (length > SMALL && !holdLarge()) {
                refuse(new Problem(503, "%d bodies over %d bytes are arriving already".formatted(MOST_LARGE, SMALL)));
            } else {
                body.appendBuffer(chunk);
            }
        }

        private boolean holdLarge() {
            holdsLarge = holdsLarge || large.tryAcquire();
            return holdsLarge;
        }

        private void release() {
            if (holdsLarge) {
                holdsLarge = false;
                large.release();
            }
        }

        /** Dropping the handlers frees what was read, while the rest of the body is discarded. */
        private void refuse(Problem problem) {
            release();
            request.handler(null).exceptionHandler(null).endHandler(null);
            problem.send(request);
        }
    }
}
