package dev.sluice.kit.request;

import dev.sluice.events.scope.Scope;
import dev.sluice.kit.Limits;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Receives request bodies into memory, within the limits on bytes and time. */
@ApplicationScoped
public class Bodies {
    /** A body up to this size needs no room in {@link BodyMemory}, since the number of connections bounds those. */
    private static final int SMALL = 8 * 1024;

    private static final String BODY = "sluice.body";
    private static final String CONTENT_TYPE = "sluice.content-type";

    private final Limits limits;
    private final BodyMemory memory;
    private final WaitingRequests waiting;

    Bodies(Limits limits, BodyMemory memory, WaitingRequests waiting) {
        this.limits = limits;
        this.memory = memory;
        this.waiting = waiting;
    }

    /**
     * Waits for the whole body. One that is too large is refused only when it is parsed.
     *
     * @param tenant proves the caller's key; used only when callers with no proven key have filled their memory
     */
    public Uni<Void> receive(RoutingContext request, Uni<Scope> tenant) {
        if (!isComing(request.request())) {
            return Uni.createFrom().voidItem();
        }
        if (declaredLength(request.request()) > limits.body().asLongValue()) {
            request.put(BODY, tooLarge("a request body", limits.body()));
            return Uni.createFrom().voidItem();
        }
        return Uni.createFrom().emitter(emitter -> new Arrival(request, tenant, emitter).start());
    }

    /** Once a request is answered, gives the rest of an unread body a deadline too. It is read and dropped till then. */
    public void limitLeftovers(RoutingContext request) {
        HttpServerRequest http = request.request();
        if (isComing(http)) {
            request.addEndHandler(answered -> {
                if (answered.succeeded() && !http.isEnded()) {
                    if (request.response().getStatusCode() == Refusal.Reason.TIMED_OUT.status()) {
                        http.connection().close();
                    } else {
                        Runnable arrived = waiting.add(() -> http.connection().close());
                        http.handler(dropped -> {}).exceptionHandler(closed -> arrived.run());
                        http.endHandler(end -> arrived.run()).resume();
                    }
                }
            });
        }
    }

    /** Hides the content type from the framework, which would refuse a body for it. Its charset still counts. */
    public static void ignoreContentType(RoutingContext request) {
        String type = request.request().getHeader("Content-Type");
        if (type != null) {
            request.put(CONTENT_TYPE, type).request().headers().remove("Content-Type");
        }
    }

    static byte[] of(RoutingContext request) {
        Object body = request.get(BODY, new byte[0]);
        if (body instanceof Refusal refusal) {
            throw refusal;
        }
        return (byte[]) body;
    }

    static @Nullable Charset charset(RoutingContext request) {
        return TextDecoder.charsetIn(contentType(request));
    }

    static @Nullable String contentType(RoutingContext request) {
        return request.get(CONTENT_TYPE, request.request().getHeader("Content-Type"));
    }

    static boolean isComing(HttpServerRequest http) {
        return !http.isEnded() && (declaredLength(http) > 0 || http.getHeader("Transfer-Encoding") != null);
    }

    static long declaredLength(HttpServerRequest http) {
        String length = http.getHeader("Content-Length");
        return length == null ? 0 : Long.parseLong(length.strip());
    }

    static Refusal tooLarge(String what, MemorySize limit) {
        return new Refusal(
                Refusal.Reason.TOO_LARGE, "The limit for %s is %d bytes.".formatted(what, limit.asLongValue()));
    }

    static Refusal cutOff() {
        return Refusal.malformed("The request ended before its body did.");
    }

    /** One body on its way in. Every method runs on the request's own context. */
    private final class Arrival {
        private final RoutingContext request;
        private final Uni<Scope> tenant;
        private final UniEmitter<? super Void> emitter;
        private final Runnable arrived;
        private @Nullable ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Arrival(RoutingContext request, Uni<Scope> tenant, UniEmitter<? super Void> emitter) {
            this.request = request;
            this.tenant = tenant;
            this.emitter = emitter;
            this.arrived = waiting.add(this::timeOut);
        }

        void start() {
            request.request()
                    .handler(this::add)
                    .exceptionHandler(failure -> fail(cutOff()))
                    .endHandler(end -> {
                        if (bytes != null) {
                            finish(bytes.toByteArray());
                        }
                    })
                    .resume();
        }

        private void add(Buffer chunk) {
            if (bytes == null) {
                return;
            }
            int before = bytes.size();
            if (before + chunk.length() > limits.body().asLongValue()) {
                finish(tooLarge("a request body", limits.body()));
                return;
            }
            bytes.writeBytes(chunk.getBytes());
            if (before <= SMALL && bytes.size() > SMALL && !reserve(null)) {
                request.request().pause();
                tenant.subscribe().with(this::continueFor, this::fail);
            }
        }

        private void continueFor(Scope proven) {
            if (bytes == null) {
                return;
            }
            if (reserve(proven)) {
                request.request().resume();
            } else {
                fail(new Refusal(
                        Refusal.Reason.TOO_MANY,
                        "The limit is %d bytes of request bodies at once for one account. Try again shortly."
                                .formatted(memory.share())));
            }
        }

        private boolean reserve(@Nullable Scope owner) {
            long declared = declaredLength(request.request());
            long size = declared > 0 ? declared : limits.body().asLongValue();
            boolean reserved = memory.reserve(owner, size);
            if (reserved) {
                request.addEndHandler(answered -> memory.release(owner, size));
            }
            return reserved;
        }

        private void timeOut() {
            fail(new Refusal(
                    Refusal.Reason.TIMED_OUT,
                    "The request's body came too slowly. The limit is %d seconds, or less while more than %d requests wait."
                            .formatted(limits.bodyTime().toSeconds(), limits.waitingRequests())));
        }

        private void finish(Object body) {
            bytes = null;
            arrived.run();
            request.put(BODY, body);
            emitter.complete(null);
        }

        private void fail(Throwable failure) {
            bytes = null;
            arrived.run();
            emitter.fail(failure);
        }
    }
}
