package dev.sluice.tolerance.mailprotector.rails;

import dev.sluice.events.Typed;
import dev.sluice.kit.error.Refusal;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Paths as Rails reads them. */
@Singleton
public class RailsPaths {
    private static final Pattern BARE =
            Pattern.compile("(/(?:accounts|domains|user_groups|users|provider)(?:/[\\w-]+){0,3})");

    /** Parses an id in a path. Anything but digits gives a 404. */
    public static long id(String segment) {
        if (!segment.matches("[0-9]{1,18}")) {
            throw Refusal.notFound("\"%s\" is not an id.".formatted(Typed.shortened(segment)));
        }
        return Long.parseLong(segment);
    }

    /** Serves a path without its {@code .xml} as the path with it. */
    void route(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE + 1).handler(request -> {
            Matcher bare = BARE.matcher(request.request().path());
            if (bare.matches()) {
                String query = request.request().query();
                request.reroute(bare.group(1) + ".xml" + (query == null ? "" : "?" + query));
            } else {
                request.next();
            }
        });
    }
}
