package dev.sluice.kit.http;

import dev.sluice.kit.request.Form;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.stream.Collectors;

/** What every request passes before it is matched to a resource. */
@Singleton
class FirstRoute {
    private final Errors errors;

    FirstRoute(Errors errors) {
        this.errors = errors;
    }

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(this::handle);
    }

    private void handle(RoutingContext request) {
        // Replies are for one key, and some GETs write.
        request.response().putHeader("Cache-Control", "no-store").putHeader("X-Content-Type-Options", "nosniff");
        String path = request.request().path();
        String query = request.request().query();
        try {
            // The framework would refuse a bad escape too, but in no API's form.
            Form.segment(path);
            Form.read(query);
        } catch (Refusal refusal) {
            errors.send(refusal, request);
            return;
        }
        if (path.chars().anyMatch(FirstRoute::isMisread)) {
            String escaped = path.chars()
                    .mapToObj(c -> isMisread(c) ? "%%%02X".formatted(c) : Character.toString(c))
                    .collect(Collectors.joining());
            request.reroute(escaped + (query == null ? "" : "?" + query));
        } else {
            request.next();
        }
    }

    /** Raw UTF-8 would be read as Latin-1, and all after a semicolon would be dropped. */
    private static boolean isMisread(int c) {
        return c > 127 || c == ';';
    }
}
