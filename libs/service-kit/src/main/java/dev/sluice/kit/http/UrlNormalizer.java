package dev.sluice.kit.http;

import dev.sluice.kit.error.Refusal;
import dev.sluice.kit.request.Bodies;
import dev.sluice.kit.request.UrlEncoded;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Checks and normalizes each request's URL before it is matched to a resource, and sets the common headers. */
@Singleton
class UrlNormalizer {
    /** Marks a request, which comes here again when it is rerouted. */
    private static final String SEEN = "sluice.seen";

    private final ErrorReplies errors;
    private final Bodies bodies;
    private final List<String> pages;

    UrlNormalizer(ErrorReplies errors, Bodies bodies, @ConfigProperty(name = "sluice.pages") List<String> pages) {
        this.pages = pages;
        this.errors = errors;
        this.bodies = bodies;
    }

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(this::handle);
    }

    private void handle(RoutingContext request) {
        // Nothing may be cached: a reply depends on the caller's key, and some GETs write.
        request.response().putHeader("Cache-Control", "no-store").putHeader("X-Content-Type-Options", "nosniff");
        if (request.get(SEEN) == null) {
            bodies.limitLeftovers(request.put(SEEN, true));
        }
        String path = request.request().path();
        String query = request.request().query();
        try {
            // The framework would refuse a bad escape too, but not in the API's error format.
            UrlEncoded.segment(path);
            UrlEncoded.read(query);
        } catch (Refusal refusal) {
            errors.send(refusal, request);
            return;
        }
        String plain = escaped(withoutLastSlash(path));
        if (plain.equals(path)) {
            request.next();
        } else {
            request.reroute(plain + (query == null ? "" : "?" + query));
        }
    }

    /** HTML pages keep their trailing slash, since their links are relative to it. */
    private String withoutLastSlash(String path) {
        int end = path.length();
        while (end > 1 && path.charAt(end - 1) == '/') {
            end--;
        }
        return pages.stream().anyMatch(path::startsWith) ? path : path.substring(0, end);
    }

    private static String escaped(String path) {
        if (path.chars().noneMatch(UrlNormalizer::isMisread)) {
            return path;
        }
        return path.chars()
                .mapToObj(c -> isMisread(c) ? "%%%02X".formatted(c) : Character.toString(c))
                .collect(Collectors.joining());
    }

    /** Raw UTF-8 would be read as Latin-1, all after a semicolon would be dropped, and the rest are not legal in a URL. */
    private static boolean isMisread(int c) {
        return c > 126 || c < 33 || ";#\"<>\\^`{|}[]".indexOf(c) >= 0;
    }
}
