package dev.sluice.kit;

import io.vertx.ext.web.RoutingContext;

/** Tells Sluice's own routes from a vendor's, which have other forms of credentials and of errors. */
public final class OwnRoutes {
    private static final String KEYLESS = "sluice.keyless";

    private OwnRoutes() {}

    public static boolean include(RoutingContext request) {
        return isPublic(request) || pathOf(request).startsWith("/internal/");
    }

    /** Whether the route is one of those that the gateway exposes. */
    public static boolean isPublic(RoutingContext request) {
        return pathOf(request).startsWith("/api/");
    }

    private static String pathOf(RoutingContext request) {
        try {
            return request.normalizedPath();
        } catch (IllegalArgumentException badEscape) {
            return request.request().path();
        }
    }

    /** Notes that the request's route is open to callers who have no key yet. */
    public static void markKeyless(RoutingContext request) {
        request.put(KEYLESS, true);
    }

    public static boolean isKeyless(RoutingContext request) {
        return request.get(KEYLESS, false);
    }
}
