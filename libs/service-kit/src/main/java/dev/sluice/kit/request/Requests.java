package dev.sluice.kit.request;

import dev.sluice.events.topic.Json;
import dev.sluice.kit.Limits;
import dev.sluice.kit.error.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Predicate;

/**
 * Parses requests. This is not left to the framework, because clients send a body with a GET or with the wrong content
 * type, and because each API words a body that is too large in its own way.
 */
@Singleton
public class Requests {
    private final Limits limits;

    Requests(Limits limits) {
        this.limits = limits;
    }

    /** The fields of the query and of the body, which may be a form, JSON or XML. */
    public Fields fields(RoutingContext request) {
        return fields(request, name -> true);
    }

    /** The same, for a route whose fields have these names, in any enclosing element. */
    public Fields fields(RoutingContext request, List<String> known) {
        return fields(request, name -> known.stream().anyMatch(name::equalsIgnoreCase));
    }

    private Fields fields(RoutingContext request, Predicate<String> known) {
        return query(request)
                .with(BodyParser.read(
                        Bodies.of(request),
                        Bodies.charset(request),
                        Bodies.contentType(request),
                        known,
                        limits.nesting()));
    }

    /** A JSON body, bound to a type exactly as it was sent. */
    public <T> T json(RoutingContext request, Class<T> type) {
        String text = TextDecoder.decode(Bodies.of(request), Bodies.charset(request));
        JsonBody.read(text, limits.nesting());
        return Json.read(text, type);
    }

    public static Fields query(RoutingContext request) {
        return UrlEncoded.read(request.request().query());
    }

    /** A page of another site can make a browser send a GET, with credentials that it has cached. */
    public static void refuseCrossSite(RoutingContext request) {
        if ("cross-site".equalsIgnoreCase(request.request().getHeader("Sec-Fetch-Site"))) {
            throw Refusal.forbidden("A page of another site cannot change settings (Sec-Fetch-Site: cross-site).");
        }
    }
}
