package dev.sluice.projection.console;

import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** The console is static files. These headers let it run only its own scripts, and keep it out of other sites' frames. */
@Singleton
class ConsoleHeaders {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    void install(@Observes Router router) {
        router.routeWithRegex("/|/index\\.html|/console/.*")
                .order(Integer.MIN_VALUE + 1)
                .handler(request -> {
                    // At the end, since the static handler would have browsers keep an old release's files for a day.
                    request.addHeadersEndHandler(end -> request.response()
                            .putHeader("Content-Security-Policy", POLICY)
                            .putHeader("Referrer-Policy", "no-referrer")
                            .putHeader("Cache-Control", "no-store"));
                    request.next();
                });
    }
}
