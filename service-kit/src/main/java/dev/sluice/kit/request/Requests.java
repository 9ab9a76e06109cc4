package dev.sluice.kit.request;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.topic.Json;
import dev.sluice.kit.Limits;
import dev.sluice.kit.Workers;
import dev.sluice.kit.error.Refusal;
import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads request bodies. Resources do not leave this to the framework, because clients send a body with a GET, or with
 * the wrong content type, and because each API words a body that is too large in its own way.
 */
@Singleton
public class Requests {
    private static final String BODY = "sluice.body";
    private static final Pattern IMPORT = Pattern.compile("/api/v1/(directory|lists/[^/]+)/import");

    private final Limits limits;
    private final Semaphore largeImport = new Semaphore(1);

    Requests(Limits limits) {
        this.limits = limits;
    }

    /**
     * Waits for the body, and leaves any fault in it for whoever reads it. No key is checked before this: otherwise a
     * client could hold a body back, and finish the write once its key was revoked. An import is too large to hold for
     * a stranger, so it checks its key both before and after {@link #withFile}.
     */
    public Uni<Void> arrived(RoutingContext request) {
        HttpServerRequest http = request.request();
        boolean hasBody = declaredLength(http) > 0 || http.getHeader("Transfer-Encoding") != null;
        return hasBody && !IMPORT.matcher(request.normalizedPath()).matches()
                ? body(request).onFailure().recoverWithNull().replaceWithVoid()
                : Uni.createFrom().voidItem();
    }

    /** The fields of the query and of the body, which may be a form, JSON or XML. */
    public Uni<Fields> fields(RoutingContext request) {
        return body(request)
                .map(body -> query(request).with(BodyParser.read(body, charset(request), limits.nesting())));
    }

    /** A JSON body as it was sent, for resources that bind it to a type. */
    public <T> Uni<T> json(RoutingContext request, Class<T> type) {
        return body(request).map(body -> {
            String text = TextDecoder.decode(body, charset(request));
            JsonBody.read(text, limits.nesting());
            return Json.read(text, type);
        });
    }

    public static Fields query(RoutingContext request) {
        return UrlEncoded.read(request.request().query());
    }

    /** Whether an import is only to be tried. A misspelt parameter must not turn a trial into the real thing. */
    public static boolean isDryRun(RoutingContext request) {
        Fields query = query(request);
        for (String name : query.names()) {
            if (!name.equals("dryrun") && !name.equals("kind")) {
                throw new InvalidValue("An import has no parameter \"%s\". To try it only, send dryRun=true."
                        .formatted(Typed.shortened(name)));
            }
        }
        return query.isOn("dryRun");
    }

    /** Hands an uploaded text file to {@code work}. Large files take turns, since each needs much of the heap. */
    public <T> Uni<T> withFile(RoutingContext request, Function<String, Uni<T>> work) {
        long declared = declaredLength(request.request());
        boolean large =
                declared > limits.body().asLongValue() || request.request().getHeader("Transfer-Encoding") != null;
        return Uni.createFrom().deferred(() -> {
            if (large && !largeImport.tryAcquire()) {
                throw new Refusal(
                        Refusal.Reason.TOO_MANY,
                        "Another large import is running, and the limit is one at a time. Try again shortly.",
                        5);
            }
            return body(request.request(), limits.importBody(), "an import")
                    .chain(bytes -> Workers.run(() -> TextDecoder.decodeFile(bytes, charset(request))))
                    .chain(work::apply)
                    .eventually(() -> largeImport.release(large ? 1 : 0));
        });
    }

    /** A page of another site can make a browser send a GET, with credentials that it has cached. */
    public static void refuseCrossSite(RoutingContext request) {
        if ("cross-site".equalsIgnoreCase(request.request().getHeader("Sec-Fetch-Site"))) {
            throw Refusal.forbidden("A page of another site cannot change settings (Sec-Fetch-Site: cross-site).");
        }
    }

    private Uni<byte[]> body(RoutingContext request) {
        Uni<byte[]> body = request.get(BODY);
        if (body == null) {
            body = body(request.request(), limits.body(), "a request body")
                    .memoize()
                    .indefinitely();
            request.put(BODY, body);
        }
        return body;
    }

    private static Uni<byte[]> body(HttpServerRequest request, MemorySize limit, String what) {
        return Uni.createFrom().emitter(emitter -> {
            Refusal tooLarge = new Refusal(
                    Refusal.Reason.TOO_LARGE, "The limit for %s is %d bytes.".formatted(what, limit.asLongValue()));
            if (declaredLength(request) > limit.asLongValue()) {
                emitter.fail(tooLarge);
            } else if (request.isEnded()) {
                emitter.complete(new byte[0]);
            } else {
                collect(request, limit.asLongValue(), tooLarge, emitter);
            }
        });
    }

    private static void collect(
            HttpServerRequest request, long limit, Refusal tooLarge, UniEmitter<? super byte[]> emitter) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        AtomicLong received = new AtomicLong();
        request.handler(chunk -> {
            if (received.addAndGet(chunk.length()) > limit) {
                emitter.fail(tooLarge);
            } else {
                body.writeBytes(chunk.getBytes());
            }
        });
        request.exceptionHandler(failure -> emitter.fail(Refusal.malformed("The request ended before its body did.")));
        request.endHandler(end -> {
            request.handler(null);
            request.endHandler(null);
            emitter.complete(body.toByteArray());
        });
        request.resume();
    }

    private static long declaredLength(HttpServerRequest request) {
        String length = request.getHeader("Content-Length");
        return length == null ? 0 : Long.parseLong(length.strip());
    }

    private static @Nullable Charset charset(RoutingContext request) {
        return TextDecoder.charsetIn(request.request().getHeader("Content-Type"));
    }
}
